// What the prompt and the editor share of CodeMirror: C++, its colours, and completion from the interpreter.
import { type CompletionContext, type CompletionResult, acceptCompletion, autocompletion, completionStatus, startCompletion } from '@codemirror/autocomplete';
import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { cppLanguage } from '@codemirror/lang-cpp';
import { bracketMatching, indentOnInput, indentUnit, syntaxHighlighting } from '@codemirror/language';
import type { Extension } from '@codemirror/state';
import { type Command, EditorView, keymap, tooltips } from '@codemirror/view';
import { classHighlighter } from '@lezer/highlight';
import type { Completions } from '../macro-protocol.js';

/** Is given the text before the cursor. */
export type Complete = (before: string) => Promise<Completions | undefined>;

/** Tab completes a word that has been begun. Elsewhere it moves the focus, as in any form. */
const completeWord: Command = (view) => {
  if (completionStatus(view.state)) return acceptCompletion(view) || true;
  const { head } = view.state.selection.main;
  return /[\w.>:]/.test(view.state.sliceDoc(head - 1, head)) && startCompletion(view);
};

export function codeBox(label: string, complete: Complete): Extension {
  async function offers({ state, pos }: CompletionContext): Promise<CompletionResult | null> {
    const found = await complete(state.sliceDoc(state.doc.lineAt(pos).from, pos));
    if (!found?.suggestions.length) return null;
    const options = found.suggestions.map(({ name, declaration, help }) => ({ label: name, info: [declaration, help].filter(Boolean).join('\n') || undefined }));
    return { from: Math.max(pos - found.replaces, 0), options };
  }
  return [
    cppLanguage,
    syntaxHighlighting(classHighlighter),
    indentUnit.of('   '),
    indentOnInput(),
    bracketMatching(),
    history(),
    autocompletion({ override: [offers], activateOnTyping: false, icons: false, interactionDelay: 0 }),
    tooltips({ position: 'fixed' }),
    keymap.of([{ key: 'Tab', run: completeWord }, ...defaultKeymap, ...historyKeymap]),
    EditorView.contentAttributes.of({ 'aria-label': label, tabindex: '0' }),
    // A file that is dropped is the app's to open.
    EditorView.domEventHandlers({ drop: (event) => Boolean(event.dataTransfer?.files.length) }),
  ];
}

