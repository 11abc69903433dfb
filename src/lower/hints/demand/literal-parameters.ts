// A parameter of type `Column & Literal["id"]` is declared as a `Column`, and cast where only the literal would do.
import { destinationsIn, withParts } from "../../../analyze/inference/destinations.ts";
import { asAlternatives } from "../../../analyze/signatures/operands.ts";
import { visibleBindings } from "../../../resolve/names.ts";
import { isLiteral } from "../../../types/model.ts";
import { isSubtype } from "../../../types/subtype.ts";
import { literalsOfParameter } from "../../concrete/literals.ts";
import { mentionsInBody } from "../bodies.ts";
import type { HintPass } from "../pass.ts";
import { HintSite } from "../wrapping.ts";

export const literalParameters: HintPass = (lowering, sites) => {
  const { module } = lowering;
  for (const site of sites) {
    const literals = literalsOfParameter(site);
    if (!literals) continue;
    const { name } = site.parameter!;
    const classes = asAlternatives(site.type, module)[0]!.classes.filter((type) => !isLiteral(type));
    const destinations = mentionsInBody(site, name).flatMap((statement) => destinationsIn({ module, statement }));
    for (const destination of destinations.flatMap(withParts)) {
      const { value, type } = destination;
      const isParameter =
        value.kind === "name" &&
        value.id === name &&
        visibleBindings(name, destination)[0]?.scope === module.scopeIn(site.statement);
      if (isParameter && isSubtype(literals, type) && !classes.some((own) => isSubtype(own, type)))
        new HintSite(lowering, destination, value, "destination").cast(literals);
    }
  }
};
