import fs from "node:fs";
import path from "node:path";
import type { CheckPlan } from "../../checkers/check.ts";
import type { Choice } from "../../checkers/plan/choose.ts";
import { Mirror } from "../../checkers/mirror/mirror.ts";
import { stage } from "../../checkers/mirror/stage.ts";
import type { CheckScope } from "../../checkers/scope/scope.ts";
import { contains, realPath, statOf } from "../../system/paths.ts";
import { readBytes } from "../../system/read.ts";
import { FILE_URI, fileOf, uriOf } from "../documents/uris.ts";
import { mapStrings } from "../json.ts";

/** A lowered copy of the project, for a server that reads imports from disk. Nothing else knows of its paths. */
export class MirroredTree {
  private mirror: Mirror;
  private readonly texts = new Map<string, string>();
  variables: NodeJS.ProcessEnv = {};

  constructor(
    private readonly base: string,
    private readonly plan: CheckPlan,
    private readonly choice: Choice,
    private scope: CheckScope,
  ) {
    this.mirror = this.stage(scope);
  }

  /** The copies of the folders that an editable install leads to. */
  get importRoots(): string[] {
    return this.scope.editable.map((root) => this.mirror.pathOf(root));
  }

  /** Copies the project again, after files came or went. */
  stage(scope: CheckScope): Mirror {
    const { places, importRoots, editable } = (this.scope = scope);
    const lowered = new Map([...this.texts].map(([file, text]) => [file, Buffer.from(text)]));
    const contents = { lowered, copied: places, importRoots, editable, mustUseActiveEnvironment: false };
    this.mirror = new Mirror(this.base);
    this.variables = stage(this.mirror, this.choice, this.plan.request, contents).variables;
    return this.mirror;
  }

  /** Writes these texts to the copy, restores the others from disk, and gives the files that changed. */
  show(texts: ReadonlyMap<string, string>): string[] {
    const changed = [...new Set([...texts.keys(), ...this.texts.keys()])].filter(
      (file) => texts.get(file) !== this.texts.get(file),
    );
    for (const file of changed) {
      const text = texts.get(file);
      if (text === undefined) this.texts.delete(file);
      else this.texts.set(file, text);
      this.copy(file);
    }
    return changed;
  }

  copy(file: string): void {
    const text = this.texts.get(file);
    const bytes = text === undefined ? readBytes(file) : Buffer.from(text);
    const copy = this.mirror.pathOf(file);
    if (!bytes || !this.holds(file)) return;
    this.mirror.put(file, bytes);
    // Writing through a link would change the user's file.
    if (realPath(copy) !== copy || !statOf(copy)) return this.mirror.write();
    fs.writeFileSync(`${copy}~`, bytes);
    fs.renameSync(`${copy}~`, copy);
  }

  pathOf(file: string): string {
    return this.holds(file) ? this.mirror.pathOf(file) : file;
  }

  toServer<T>(message: T): T {
    return mapStrings(message, (text, key) =>
      text.startsWith("file:") && key !== "text"
        ? uriOf(this.pathOf(fileOf(text)))
        : key === "rootPath"
          ? this.pathOf(text)
          : text,
    );
  }

  fromServer<T>(message: T): T {
    const original = (uri: string) => {
      const file = this.mirror.originalOf(fileOf(uri));
      return file === undefined ? uri : uriOf(file);
    };
    return mapStrings(message, (text) =>
      text.includes(path.basename(path.dirname(this.base)))
        ? this.mirror.withOriginalPaths(text.replace(FILE_URI, original))
        : text,
    );
  }

  private holds(file: string): boolean {
    const isInstalled = /[\\/](site|dist)-packages([\\/]|$)/.test(file);
    return !isInstalled && [this.plan.request.cwd, ...this.scope.places].some((place) => contains(place, file));
  }
}
