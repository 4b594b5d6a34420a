// The ratios of cost from which performance profiles of solvers are drawn.

export interface Entry {
  readonly problem: string;
  readonly solver: string;
  /** Infinity for a failure. */
  readonly cost: number;
}

/** For each solver, its cost over the least on each problem, in rising order. A problem that it failed or skipped is Infinity. */
export function performanceRatios(entries: readonly Entry[]): Map<string, number[]> {
  const least = new Map<string, number>();
  for (const { problem, cost } of entries) least.set(problem, Math.min(cost, least.get(problem) ?? Infinity));
  const ratioOf = (solver: string, problem: string, best: number): number => {
    const { cost = Infinity } = entries.find((entry) => entry.solver === solver && entry.problem === problem) ?? {};
    if (cost === Infinity) return Infinity;
    return cost === best ? 1 : cost / best; // the best cost may be 0
  };
  const solvers = [...new Set(entries.map(({ solver }) => solver))];
  return new Map(
    solvers.map((solver) => [
      solver,
      [...least].map(([problem, best]) => ratioOf(solver, problem, best)).sort((a, b) => a - b || 0),
    ]),
  );
}
