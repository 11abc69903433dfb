import type iconv from "iconv-lite";
import { loadIconv } from "../system/lazy-imports.ts";

/** A run of characters, and the code of its first in hexadecimal. */
type Run = [code: string, characters: string];

interface Registry {
  encodings: { cp950: { table: () => Run[] } };
}

/** Python's cp950 has kana, Cyrillic letters and enclosed numbers where Microsoft's, and so iconv-lite's, has none. */
const CP950_ADDITIONS: Run[] = [
  ["c6a1", "ヾゝゞ々ぁあぃいぅうぇえぉおかがきぎくぐけげこごさざしじすずせぜそぞただちぢっつづてでとどな"],
  ["c6cf", "にぬねのはばぱひびぴふぶぷへべぺほぼぽまみむめもゃやゅゆょよらりるれろゎわゐゑをんァアィイゥウェ"],
  ["c740", "エォオカガキギクグケゲコゴサザシジスズセゼソゾタダチヂッツヅテデ"],
  ["c760", "トドナニヌネノハバパヒビピフブプヘベペホボポマミムメモャヤュユ"],
  ["c7a1", "ョヨラリルレロヮワヰヱヲンヴヵヶДЕЁЖЗИЙКЛМУФХЦЧШЩЪЫЬЭЮЯабвгдеё"],
  ["c7cf", "жзийклмнопрстуфхцчшщъыьэюя①②③④⑤⑥⑦⑧⑨⑩⑴⑵⑶⑷⑸⑹⑺⑻⑼⑽"],
];

let codecs: typeof iconv | undefined;

/** iconv-lite, with its tables completed. */
export function loadCodecs(): typeof iconv {
  if (codecs) return codecs;
  codecs = loadIconv();
  // The first look-up fills the registry. It is private, so package.json pins iconv-lite.
  codecs.encodingExists("ascii");
  const { cp950 } = (codecs as unknown as Registry).encodings;
  const { table } = cp950;
  cp950.table = () => [...table(), ...CP950_ADDITIONS];
  return codecs;
}
