import type { Checker } from "./checker.ts";
import { basedpyright } from "./basedpyright.ts";
import { mypy } from "./mypy.ts";
import { pyrefly } from "./pyrefly.ts";
import { pyright } from "./pyright.ts";
import { ty } from "./ty.ts";

/** In order of preference. */
export const CHECKERS: readonly Checker[] = [mypy, pyright, ty, pyrefly, basedpyright];
