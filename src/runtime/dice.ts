// Random numbers that a seed repeats.

/** Mulberry32, whose first numbers differ well between neighbouring seeds. Each call gives a number from 0 to below 1. */
export function generator(seed: number): () => number {
  let state = Math.imul(seed, 0x9e3779b9);
  return () => {
    state = (state + 0x6d2b79f5) | 0;
    let t = Math.imul(state ^ (state >>> 15), 1 | state);
    t = (t + Math.imul(t ^ (t >>> 7), 61 | t)) ^ t;
    return ((t ^ (t >>> 14)) >>> 0) / 2 ** 32;
  };
}

export class Dice {
  private readonly random: () => number;

  constructor(seed: number) {
    this.random = generator(seed);
  }

  between(low: number, high: number): number {
    return low + (high - low) * this.random();
  }

  /** Both ends included. */
  whole(low: number, high: number): number {
    return Math.floor(this.between(low, high + 1));
  }

  pick<const Choice>(...choices: Choice[]): Choice {
    return choices[this.whole(0, choices.length - 1)];
  }
}
