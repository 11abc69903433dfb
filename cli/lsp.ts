import { serve } from "../src/lsp/serve.ts";
import type { Invocation } from "./arguments.ts";

/** `protomerge lsp`. Gives the exit status. */
export const runLsp = ({ flags }: Invocation, version: string): Promise<number> => serve(flags, version);
