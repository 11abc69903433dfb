import fs from "node:fs";
import path from "node:path";

export const CACHE_NAME = ".protomerge_cache";

/** These keep the cache out of git, of backups, and of the sight of a checker that is run alone. */
const CACHE_MARKS = {
  ".gitignore": "*\n",
  ".ignore": "/*\n",
  "CACHEDIR.TAG": "Signature: 8a477f597d28d172789f06886806bc55\n",
};

/** Makes a folder inside a cache, and the cache itself if need be. Throws what the file system throws. */
export function makeCacheFolder(cache: string, name: string): string {
  const folder = path.join(cache, name);
  fs.mkdirSync(folder, { recursive: true });
  for (const [mark, text] of Object.entries(CACHE_MARKS))
    if (!fs.existsSync(path.join(cache, mark))) fs.writeFileSync(path.join(cache, mark), text);
  return folder;
}
