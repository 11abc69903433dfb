/** A short text that differs for different contents. */
export const digestOf = (content: string | Buffer): string =>
  process.getBuiltinModule("node:crypto").hash("sha1", content, "base64url").slice(0, 16);
