// What the language server needs of lowering, beyond the engine's own methods.
import type { Diagnostic, Location } from "../diagnostic.ts";
import type { Engine, Lowered } from "../engine.ts";
import type { Edit } from "../lower/text/edits.ts";
import { Output } from "../lower/text/output.ts";
import { Source } from "../syntax/source.ts";

export { type Edit, Output };

export const editsOf = ({ output }: Lowered): readonly Edit[] => output?.["edits"] ?? [];

export const mayChangeText = (engine: Engine, file: string, text: string): boolean =>
  engine["project"].concerns(new Source(file, text));

export interface Fix {
  title: string;
  edits: (Omit<Location, "file"> & { text: string })[];
}

export const fixOf = (diagnostic: Diagnostic): Fix | undefined => (diagnostic as { fix?: Fix }).fix;
