import { MarkupContent, type Hover } from "vscode-languageserver-protocol";
import { applyEdits } from "../../engine.ts";
import { declaredTypeEdits } from "./declared-types.ts";
import type { PositionRequest } from "./editor-request.ts";
import { declarationsOf } from "./navigation.ts";

/** The code with which a hover starts: in a fence, or else up to the docstring. */
const CODE = /(?<=^```\w*\n)[^]*?(?=\n```)|^(?!```)[^]*?(?=\n---|\n\n(?!(?:async )?def )|\s*$)/;

export async function hover(request: PositionRequest): Promise<Hover | null> {
  const answer = request.translator.toEditor(await request.forward<Hover>(), { keepsGenerated: true });
  if (!answer || !MarkupContent.is(answer.contents)) return answer;
  const declarations = await declarationsOf(request, request.params.position);
  const value = answer.contents.value.replace(CODE, (code) => applyEdits(code, declaredTypeEdits(code, declarations)));
  return { ...answer, contents: { ...answer.contents, value } };
}
