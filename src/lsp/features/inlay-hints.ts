import type { InlayHint } from "vscode-languageserver-protocol";
import type { EditorRequest } from "./editor-request.ts";
import { orNothing } from "./unmappable.ts";

export async function inlayHints(request: EditorRequest<unknown>): Promise<InlayHint[]> {
  const { translator } = request;
  const hints = (await request.forward<InlayHint[]>()) ?? [];
  return hints.flatMap(({ textEdits, label, ...rest }) => {
    const text = typeof label === "string" ? label : label.map(({ value }) => value).join("");
    // A generated type's arguments are parts of their own, so its label is cleaned as a whole.
    const isPlain = translator.names.clean(text) === text;
    const hint = orNothing(() => translator.toEditor({ ...rest, label: isPlain ? label : text }));
    const edits = isPlain && textEdits ? orNothing(() => translator.toEditor({ textEdits })) : undefined;
    return hint ? { ...hint, ...edits } : [];
  });
}
