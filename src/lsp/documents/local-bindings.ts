// Finds where a function or a class binds a name, from the syntax alone.
import type { Source } from "../../syntax/source.ts";
import { statementAt, statementsIn, type Span, type Statement } from "../../syntax/statement.ts";

/** The definitions around a statement, innermost first. */
export function scopesAround(statement: Statement | undefined): Statement[] {
  const parent = statement?.parent;
  if (!parent) return [];
  return parent.kind === "def" || parent.kind === "class" ? [parent, ...scopesAround(parent)] : scopesAround(parent);
}

/** Where a name that is read at an offset is bound, unless that is at the top of the module. */
export function localBinding(source: Source, offset: number, name: string): number | undefined {
  const statement = statementAt(source.root, offset);
  if (!statement) return undefined;
  const mentions = (one: Statement) => source.slice(one).includes(name);
  const among = (spans: readonly Span[]) => {
    const word = new RegExp(`(?<![\\w.])${name}(?!\\w)`);
    const found = spans.find((span) => word.test(source.slice(span)));
    return found && found.start + source.slice(found).search(word);
  };
  const scopes = scopesAround(statement);
  for (const scope of [statement, ...scopes]) {
    const header = mentions(scope) ? source.syntaxOf(scope) : undefined;
    const parameters = [
      ...(header && "typeParameters" in header ? header.typeParameters : []),
      ...(header?.kind === "function" && scope !== statement ? header.parameters : []),
    ];
    // A class's own names are seen only from its body, and not from its methods.
    const isVisible = scope !== statement && (scope.kind === "def" || scope === scopes[0]);
    const body = isVisible ? statementsIn(scope).filter((one) => one !== statement && mentions(one)) : [];
    const bound = among([
      ...parameters.filter((one) => one.name === name),
      ...body.flatMap((one) => boundBy(source, one)),
    ]);
    if (bound !== undefined) return bound;
  }
  return undefined;
}

function boundBy(source: Source, statement: Statement): Span[] {
  const syntax = source.syntaxOf(statement);
  if ("targets" in syntax) return syntax.targets.filter((target) => !/[.[]/.test(source.slice(target)));
  if (syntax.kind === "import")
    return syntax.names.map(({ start, end, alias }) => ({ start: alias ? end - alias.length : start, end }));
  return "name" in syntax ? [syntax.name] : [];
}
