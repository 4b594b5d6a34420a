// The native controls of an explorer, which bring their own keyboard handling.
import type { Axis } from '../../studies/grid.js';
import { formatNumber } from '../../views/grid.js';

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function textOf(label: Axis['labels'][number]): string {
  return typeof label === 'number' ? formatNumber(label, 3) : String(label);
}

/** Jupyter would take the arrow keys and Enter for its own shortcuts, and move the focus from a control to its cell. */
export function keepFromJupyter(explorer: HTMLElement): void {
  explorer.addEventListener('keydown', (event) => event.stopPropagation());
  for (const control of explorer.querySelectorAll<HTMLElement>('label, input, button')) {
    // Notebook 7 sees a key before we do, but heeds this attribute on the element that has the focus.
    control.dataset.lmSuppressShortcuts = 'true';
    control.addEventListener('mousedown', (event) => event.stopPropagation());
  }
}

/** A labelled slider over a list of texts. */
export class Slider {
  readonly row: HTMLElement;
  private readonly input: HTMLInputElement;
  private readonly shown = element('span', { ariaHidden: 'true' });
  private texts: readonly string[] = [];

  constructor(name: string, onMove: () => void) {
    this.input = element('input', { type: 'range', min: '0', ariaLabel: name });
    this.input.addEventListener('input', () => {
      this.describe();
      onMove();
    });
    this.row = element('label', {}, element('span', {}, name), this.input, this.shown);
  }

  get place(): number {
    return Number(this.input.value);
  }

  set(texts: readonly string[], place: number): this {
    this.texts = texts;
    Object.assign(this.input, { max: String(texts.length - 1), value: String(place), disabled: texts.length < 2 });
    this.describe();
    return this;
  }

  moveTo(place: number): void {
    this.set(this.texts, place);
  }

  private describe(): void {
    const text = this.texts[this.place] ?? '';
    this.shown.textContent = text;
    this.input.ariaValueText = text;
  }
}

export const STYLE: string = `
stickslip-explorer { display: block; padding: 0.6rem 0.9rem; border: 1px solid #dde2e8; border-radius: 6px; background: white; color: #1f2933; font: 14px/1.5 system-ui, sans-serif }
stickslip-explorer label { display: flex; flex-wrap: wrap; align-items: center; gap: 0 0.8rem; margin: 0.2rem 0; font-weight: normal }
stickslip-explorer label > span { min-width: 7em; overflow-wrap: anywhere }
stickslip-explorer label > input[type='range'] { flex: 1 1 8rem; width: auto; max-width: 24rem; accent-color: #0072b2 }
stickslip-explorer button { margin: 0.4rem 0.5rem 0.4rem 0; padding: 0.15rem 0.7rem; font: inherit }
stickslip-explorer [role='status'] { min-height: 1.5em; margin: 0.3rem 0; font-weight: 600 }
stickslip-explorer .warnings p { margin: 0.3rem 0; padding-left: 0.6rem; border-left: 4px solid #e69f00; overflow-wrap: anywhere }
stickslip-explorer[data-state='failed'] [role='status'] { color: #b3400a }
stickslip-explorer[data-state='solving'] .plots { opacity: 0.6; transition: opacity 0s 0.3s }
stickslip-explorer .plots { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(100%, 22rem), 1fr)); gap: 0 0.5rem }
stickslip-explorer :is(.plot, .sets, .map) { min-width: 0; height: 330px; overflow: hidden }
stickslip-explorer .map { height: 420px }
stickslip-explorer .map.one-row { height: 220px }
stickslip-explorer .map .nsewdrag { cursor: pointer }
`;
