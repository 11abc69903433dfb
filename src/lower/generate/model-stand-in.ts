// What the stand-in of an intersection with a pydantic model needs, so that pydantic and FastAPI can parse data into it.
import { isProtocol } from "../../analyze/meaning/flatten.ts";
import type { Place } from "../../resolve/module.ts";
import { decoratorNames } from "../../types/class.ts";
import { definitionOf, membersOf, type Member } from "../../types/members.ts";
import { isFormAmong, partsOf, variablesIn, type Type } from "../../types/model.ts";
import { defineHelper } from "../print/helpers.ts";
import { referenceTo } from "../print/references.ts";
import type { TypePrinter } from "../print/type-printer.ts";
import { indented } from "../text/layout.ts";

export const isModel = (type: Type): boolean =>
  type.kind === "instance" && type.cls.inherits(({ qualifiedName }) => qualifiedName === "pydantic.main.BaseModel");

/** A field or a validator that two of the models declare differently. The merged model inherits only one of them. */
export function rivalMemberOf(models: readonly Type[]): string | undefined {
  if (models.length < 2) return undefined;
  const declarations = new Map<string, string>();
  for (const member of models.flatMap((model) => [...membersOf(model).values()])) {
    const text = validationBy(member);
    if (text === undefined) continue;
    if ((declarations.get(member.name) ?? text) !== text) return member.name;
    declarations.set(member.name, text);
  }
  return undefined;
}

/** Equal for members that validate alike; undefined for one that has no part in it. pydantic merges `model_config`. */
function validationBy(member: Member): string | undefined {
  const definition = member.owner!.module.name.startsWith("pydantic.") ? undefined : definitionOf(member);
  if (!definition || (/^_|^model_config$/.test(member.name) && definition.statement.kind !== "def")) return undefined;
  if (definition.statement.kind === "simple") return definition.module.source.slice(definition.statement);
  return decoratorNames(definition).some((name) => name.endsWith("validator"))
    ? member.owner!.qualifiedName
    : undefined;
}

/** Undefined if the name is not bound at run time. */
export function classNameAt(type: Type, place: Place, { lowering }: TypePrinter): string | undefined {
  const reference =
    type.kind === "instance" || type.kind === "alias" ? referenceTo(type, place, lowering, true) : undefined;
  return reference?.existsAtRuntime ? reference.text : undefined;
}

/** The operands with their type arguments, as a function of the arguments that the stand-in is given. */
export function modelEntries(operands: readonly Type[], printer: TypePrinter): string[] {
  const { place } = printer;
  const variables = variablesIn(operands);
  // Of several variables, only the generated class knows the order.
  const known = variables.length === 1 && variables[0]!.kind === "TypeVar" ? variables : [];
  const own = printer.derive({ variables: new Map(known.map((variable) => [variable, "_arguments[0]"])) });
  const canRun = (part: Type) =>
    part.kind === "variable"
      ? known.includes(part.variable)
      : part.kind === "literal" ||
        part.kind === "metadata" ||
        isFormAmong(part, ["Union", "None", "Any", "Annotated", "..."]) ||
        classNameAt(part, place, printer) !== undefined;
  const spell = (types: readonly Type[]) =>
    types.flatMap((type) =>
      partsOf(type).every(canRun) ? own.print(type) : (classNameAt(type, place, printer) ?? []),
    );
  const [models, protocols] = [isModel, isProtocol].map((test) => spell(operands.filter(test)).join(", "));
  return [
    `"_operands": lambda _arguments: ([${models}], [${protocols}])`,
    `"arguments": ${variables.length > 0 ? "None" : "()"}`,
  ];
}

/** pydantic takes a value that fits as it is, and parses any other data as a model with the fields of all operands. */
export function modelMetaclass(base: string, user: TypePrinter): string {
  return defineHelper(user, {
    key: "model metaclass",
    stem: "_ModelIntersection",
    write(name, printer) {
      const builtin = (builtinName: string) => printer.lowering.imports.builtin(builtinName, printer.place);
      const [isinstance, getattr, tuple] = ["isinstance", "getattr", "tuple"].map(builtin);
      const [getOrigin, getTypeHints] = ["get_origin", "get_type_hints"].map((one) => printer.typing(one));
      const body = [
        "# FastAPI reads a parameter from the request's body if its class has this.",
        `@${builtin("property")}`,
        "def __dataclass_fields__(cls):",
        "\tif cls.arguments is None:",
        `\t\traise ${builtin("AttributeError")}("pydantic would take a generic alias for that of a dataclass")`,
        "\treturn {}",
        "",
        "# FastAPI calls the class of a parameter that has `Depends()`, with what its signature asks for.",
        `@${builtin("property")}`,
        "def __signature__(cls):",
        "\tfrom inspect import signature",
        "",
        "\tcls.merged_model().model_rebuild()",
        "\treturn signature(cls.merged_model())",
        "",
        "def __call__(cls, **fields):",
        `\treturn cls.merged_model()(**fields)`,
        "",
        "def __getitem__(cls, arguments):",
        `\talias = ${base}.__getitem__(cls, arguments)`,
        "\tif alias.__parameters__:",
        "\t\treturn alias",
        `\tentries = {name: ${getattr}(cls, name) for name in ["_classes", "_protocols", "_members", "_operands", "__qualname__"]}`,
        `\treturn ${builtin("type")}(cls)(cls.__name__, (), {**entries, "arguments": alias.__args__})`,
        "",
        "def fields_of(cls, protocol):",
        `\torigin = ${getOrigin}(protocol) or protocol`,
        `\targuments = ${builtin("dict")}(${builtin("zip")}(${getattr}(origin, "__parameters__", ()), ${printer.typing("get_args")}(protocol)))`,
        `\thints = ${getTypeHints}(origin, include_extras=True)`,
        "\tfor name in cls._members:",
        `\t\tgetter = ${getattr}(${getattr}(origin, name, None), "fget", None)`,
        `\t\thint = ${getTypeHints}(getter, include_extras=True).get("return") if getter else hints.get(name)`,
        `\t\tif hint and name[0] != "_" and ${getOrigin}(hint) is not ${printer.typing("ClassVar")}:`,
        `\t\t\tgeneric = ${builtin("list")}[hint]`,
        `\t\t\tvalues = ${tuple}(arguments.get(variable, variable) for variable in generic.__parameters__)`,
        "\t\t\tyield name, generic[values].__args__[0] if values else hint",
        "",
        "def merged_model(cls):",
        "\tfrom pydantic import create_model",
        "",
        '\ttitle = "".join(letter for letter in cls.__name__.replace("&", "And") if letter.isalnum() or letter == "_")',
        `\tif not ${builtin("hasattr")}(cls, title):`,
        `\t\tmodels, protocols = cls._operands(cls.arguments or [${printer.typing("Any")}])`,
        `\t\tknown = {name for model in models for name in [*model.model_fields, *${builtin("dir")}(model)]}`,
        "\t\thints = [field for protocol in protocols for field in cls.fields_of(protocol)]",
        "\t\tfields = {name: (hint, ...) for name, hint in hints if name not in known}",
        "\t\t# Built later, since a field may name this intersection again.",
        '\t\toptions = {"defer_build": True}',
        `\t\tmodel = create_model(title, __base__=${tuple}(models), __module__=cls.__module__, __cls_kwargs__=options, **fields)`,
        "\t\t# pickle finds it by this name.",
        '\t\tmodel.__qualname__ = f"{cls.__qualname__}.{title}"',
        `\t\t${builtin("setattr")}(cls, title, model)`,
        `\treturn ${getattr}(cls, title)`,
        "",
        "def __get_pydantic_core_schema__(cls, source, handler):",
        "\tfrom pydantic_core import core_schema",
        "",
        "\tdef require(value):",
        `\t\tif ${isinstance}(value, cls):`,
        "\t\t\treturn value",
        `\t\traise ${builtin("ValueError")}(f"the value is no {cls.__name__}")`,
        "",
        "\tdef validate(value, parse):",
        `\t\treturn value if ${isinstance}(value, cls) else require(parse(value))`,
        "",
        "\tdef serialize(value, write):",
        `\t\tif ${isinstance}(value, cls) and not ${isinstance}(value, model):`,
        `\t\t\tfields = {name: ${getattr}(value, name) for name in model.model_fields}`,
        `\t\t\tunset = ${builtin("type")}(value).model_fields.keys() - value.model_fields_set`,
        "\t\t\tprivate = value.__pydantic_private__",
        "\t\t\tvalue = model.model_construct(fields.keys() - unset, **{**(value.model_extra or {}), **fields})",
        "\t\t\tvalue.__pydantic_private__ = private",
        "\t\treturn write(value)",
        "",
        "\tmodel = cls.merged_model()",
        "\tschema = handler.generate_schema(model)",
        "\treturn core_schema.json_or_python_schema(",
        "\t\tcore_schema.no_info_after_validator_function(require, schema),",
        "\t\tcore_schema.no_info_wrap_validator_function(validate, schema),",
        "\t\tserialization=core_schema.wrap_serializer_function_ser_schema(serialize, schema=schema),",
        "\t)",
      ];
      return [
        `if not ${printer.typing("TYPE_CHECKING")}:`,
        ...indented([`class ${name}(${base}):`, ...indented(body)]),
      ];
    },
  });
}
