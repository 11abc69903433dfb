import { decode, isWide } from "./encoding.ts";
import { shown, UsageError } from "../system/errors.ts";
import { readBytes } from "../system/read.ts";

/**
 * The text of a configuration file, if it is there. Windows PowerShell writes UTF-16, which no Python tool reads, so
 * such a file is refused if it `matters`.
 */
export function readSettingsFile(file: string, matters: (text: string) => boolean): string | undefined {
  const bytes = readBytes(file);
  if (!bytes || !isWide(bytes)) return bytes?.toString().replace(/^\uFEFF/, "");
  const { text, encoding } = decode(bytes);
  if (matters(text))
    throw new UsageError(`${shown(file)} is ${encoding}, which Python tools do not read; save it as UTF-8`);
  return undefined;
}
