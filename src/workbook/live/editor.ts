// The editor of one cell: CodeMirror, with the compiler's completions, descriptions and complaints.
import {
  acceptCompletion,
  autocompletion,
  closeBrackets,
  closeBracketsKeymap,
  type CompletionContext,
  type CompletionResult,
} from '@codemirror/autocomplete';
import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { typescriptLanguage } from '@codemirror/lang-javascript';
import { bracketMatching, HighlightStyle, indentOnInput, syntaxHighlighting } from '@codemirror/language';
import { type Diagnostic, linter, lintKeymap } from '@codemirror/lint';
import { StateEffect } from '@codemirror/state';
import { activateHover, EditorView, hoverTooltip, keymap, lineNumbers, type Tooltip } from '@codemirror/view';
import { tags } from '@lezer/highlight';
import { askCompiler } from './compiler/client.js';
import type { CellAt, Description } from './compiler/service.js';

export interface EditorOwner {
  /** The cell among all cells, as they are now. */
  cellAt(): CellAt;
  onChange(source: string): void;
  onEscape(): void;
}

/** The classes of highlight.js, so that code keeps its colours when it becomes editable. */
const COLOURS = HighlightStyle.define([
  { tag: tags.keyword, class: 'hljs-keyword' },
  { tag: [tags.string, tags.regexp], class: 'hljs-string' },
  { tag: [tags.number, tags.bool, tags.null, tags.definition(tags.propertyName)], class: 'hljs-number' },
  { tag: tags.comment, class: 'hljs-comment' },
  { tag: [tags.function(tags.variableName), tags.function(tags.propertyName), tags.typeName], class: 'hljs-title' },
]);

const MILLISECONDS_BEFORE_CHECK = 500;
const RECHECK = StateEffect.define<null>();

function descriptionElement({ signature, documentation }: Description): HTMLElement {
  const element = Object.assign(document.createElement('div'), { className: 'description' });
  element.append(Object.assign(document.createElement('code'), { textContent: signature }), documentation);
  return element;
}

async function complete(cell: CellAt, context: CompletionContext): Promise<CompletionResult | null> {
  const { pos: cursor } = context;
  const last = context.state.sliceDoc(Math.max(0, cursor - 1), cursor);
  if (!context.explicit && !/[\p{L}_$.'"-]/u.test(last)) return null;
  const found = await askCompiler('completions', cell, cursor);
  // A quote or a hyphen calls for completions only inside a string.
  if (!found || (!context.explicit && /['"-]/.test(last) && found.options[0]?.kind !== 'string')) return null;
  async function info({ label }: { label: string }): Promise<HTMLElement | null> {
    const details = await askCompiler('details', cell, cursor, label);
    return details && details.signature !== label ? descriptionElement(details) : null;
  }
  return {
    from: found.from,
    options: found.options.map(({ name, isLikely }) => ({ label: name, boost: Number(isLikely), info })),
    validFor: /^[\p{L}\d_$]*$/u,
  };
}

async function describe(cell: CellAt, cursor: number): Promise<Tooltip | null> {
  const found = await askCompiler('hover', cell, cursor);
  return found ? { pos: found.from, end: found.to, create: () => ({ dom: descriptionElement(found) }) } : null;
}

async function check(cell: CellAt): Promise<Diagnostic[]> {
  if (cell.place < 0) return []; // it has been deleted meanwhile
  return (await askCompiler('problems', cell)).map((problem) => ({ ...problem, severity: 'error' }));
}

function describeAtCursor(view: EditorView): boolean {
  activateHover(view, view.state.selection.main.head, 1);
  return true;
}

/** Tab is left to move the focus, so that the keyboard is never caught in an editor. */
export function createEditor(source: string, owner: EditorOwner): EditorView {
  function leave(): boolean {
    owner.onEscape();
    return true;
  }
  return new EditorView({
    doc: source,
    extensions: [
      lineNumbers(),
      history(),
      indentOnInput(),
      bracketMatching(),
      closeBrackets(),
      typescriptLanguage,
      syntaxHighlighting(COLOURS),
      EditorView.lineWrapping,
      autocompletion({ override: [(context) => complete(owner.cellAt(), context)], icons: false }),
      hoverTooltip((_, cursor) => describe(owner.cellAt(), cursor), { hideOnChange: true }),
      linter(() => check(owner.cellAt()), {
        delay: MILLISECONDS_BEFORE_CHECK,
        needsRefresh: ({ transactions }) =>
          transactions.some(({ effects }) => effects.some((each) => each.is(RECHECK))),
      }),
      keymap.of([
        { key: 'Tab', run: acceptCompletion },
        { key: 'Escape', run: leave },
        { key: 'Mod-i', run: describeAtCursor },
        ...closeBracketsKeymap,
        ...defaultKeymap,
        ...historyKeymap,
        ...lintKeymap,
      ]),
      EditorView.updateListener.of(({ docChanged, state }) => docChanged && owner.onChange(state.doc.toString())),
    ],
  });
}

/** An edit of an earlier cell may cause or cure a complaint about this one. */
export function checkAgain(editor: EditorView): void {
  editor.dispatch({ effects: RECHECK.of(null) });
}
