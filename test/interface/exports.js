// The exports of the entry points and the types that they reach, read from the declarations that the package ships.
import { readFileSync } from "node:fs";
import ts from "typescript";
import { inPackage } from "../support/command.js";

const OPTIONS = { strict: true, module: ts.ModuleKind.NodeNext, target: ts.ScriptTarget.ES2023, types: [] };
const FROM_SCHEMA = "(as in the schema)";

/** The declaration file of each entry point, by the name that users import. */
export function entryPoints() {
  const { name, exports } = JSON.parse(readFileSync(inPackage("package.json"), "utf8"));
  const typed = Object.entries(exports).filter(([, { types }]) => types);
  return Object.fromEntries(typed.map(([path, { types }]) => [name + path.slice(1), inPackage(types)]));
}

const descendants = (node) => [node, ...node.getChildren().flatMap(descendants)];
const isOurs = (node) => !node.getSourceFile().fileName.includes("/node_modules/");
const isNamedType = (node) =>
  ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node) || ts.isClassDeclaration(node);
const isHidden = (node) =>
  (node.name && ts.isPrivateIdentifier(node.name)) || ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Private;
/** The types of problems are those of their schemas, which have lines of their own. */
const isOfSchema = (node) => /\bz\.input<|\bZodMini|\bObjectSchema</.test(node.getText());

class Reader {
  lines = [];
  #reached = new Map();
  #printer = ts.createPrinter({ removeComments: true }, { substituteNode: (_, node) => this.#withWords(node) });

  constructor(checker) {
    this.checker = checker;
  }

  /** On one line, and without the modules that names come from. */
  #printed(node) {
    return this.#printer
      .printNode(ts.EmitHint.Unspecified, node, node.getSourceFile())
      .replace(/import\("[^"]+"\)\.|\b[a-z]\w*\.(?=[A-Z])|^(export |declare )+|;$/g, "")
      .replace(/\s+/g, " ");
  }

  /** The words of a type that is a choice of them, and is not merely the name of one. */
  #wordsOf(node) {
    if (!ts.isUnionTypeNode(node) && !ts.isIndexedAccessTypeNode(node) && !ts.isTypeOperatorNode(node))
      return undefined;
    const { types } = node.parent ? this.checker.getTypeAtLocation(node) : {};
    return types?.every((member) => member.isStringLiteral()) ? types.map(({ value }) => value).sort() : undefined;
  }

  /** Spells out `(typeof NAMES)[number]` and its like. */
  #withWords(node) {
    const { createLiteralTypeNode, createStringLiteral, createUnionTypeNode } = ts.factory;
    const words = this.#wordsOf(node);
    return words ? createUnionTypeNode(words.map((word) => createLiteralTypeNode(createStringLiteral(word)))) : node;
  }

  /** One export of an entry point. */
  add(entry, exported) {
    const isType = exported.declarations.some(ts.isTypeOnlyExportDeclaration);
    for (const node of this.#resolved(exported).declarations) {
      const declaredName = node.name.text;
      if (isNamedType(node)) {
        const kind = ts.isClassDeclaration(node) && !isType ? "class" : "type";
        this.lines.push(
          `export ${entry} ${exported.name} (${kind}${declaredName === exported.name ? "" : ` ${declaredName}`})`,
        );
        this.#reach(node);
      } else
        this.#note(
          `export ${entry}`,
          node,
          this.#printed(node)
            .replace(/^function /, "")
            .replace(declaredName, exported.name),
        );
    }
  }

  #resolved(symbol) {
    return symbol.flags & ts.SymbolFlags.Alias ? this.checker.getAliasedSymbol(symbol) : symbol;
  }

  /** Adds a line for a declaration, and goes on to the types that it names. */
  #note(start, node, text) {
    this.lines.push(`${start} ${text}`);
    for (const part of descendants(node)) {
      const name = part.typeName ?? part.qualifier;
      if (
        part.kind === ts.SyntaxKind.AnyKeyword ||
        (name && this.checker.getTypeAtLocation(part).flags & ts.TypeFlags.Any)
      )
        throw new Error(`there is an 'any' in the public interface: ${start} ${text}`);
      const symbol = name && this.#resolved(this.checker.getSymbolAtLocation(name));
      symbol?.declarations
        ?.filter((declaration) => isNamedType(declaration) && isOurs(declaration))
        .forEach((declaration) => this.#reach(declaration));
    }
  }

  #reach(node) {
    const start = `type ${node.name.text}`;
    if (this.#reached.get(start) === node || (ts.isTypeAliasDeclaration(node) && isOfSchema(node.type))) return;
    if (this.#reached.has(start)) throw new Error(`two public types have the name ${node.name.text}`);
    this.#reached.set(start, node);
    for (const parameter of node.typeParameters ?? [])
      this.#note(start, parameter, `<${node.typeParameters.indexOf(parameter)}> ${this.#printed(parameter)}`);
    if (ts.isTypeAliasDeclaration(node) && !this.#hasMembers(node)) this.#noteType(start, "=", node.type);
    else this.#noteMembers(start, node);
  }

  /** Whether an alias stands for plain keys, however it is put together. */
  #hasMembers(alias) {
    const type = this.checker.getTypeAtLocation(alias);
    const parts = type.isIntersection() ? type.types : [type];
    const members = type.getProperties();
    return (
      parts.every(({ flags }) => flags & ts.TypeFlags.Object) &&
      members.length > 0 &&
      members.every(({ declarations }) =>
        declarations?.every((declaration) => isOurs(declaration) && ts.isTypeElement(declaration)),
      )
    );
  }

  /** Inherited members count as the type's own, but for those of the platform. */
  #noteMembers(start, node) {
    const type = this.checker.getTypeAtLocation(node);
    if (ts.isClassDeclaration(node))
      for (const clause of node.heritageClauses ?? [])
        if (clause.token === ts.SyntaxKind.ExtendsKeyword) this.lines.push(`${start} ${this.#printed(clause).trim()}`);
    const unlisted = (node.members ?? []).filter(
      (member) => !member.name || ts.getCombinedModifierFlags(member) & ts.ModifierFlags.Static,
    );
    for (const member of unlisted) if (!isHidden(member)) this.#note(start, member, this.#printed(member));
    for (const member of type.getProperties()) this.#noteMember(start, member);
  }

  #noteMember(start, member) {
    const key = `.${member.name}${member.flags & ts.SymbolFlags.Optional ? "?" : ""}:`;
    // The keys of a Record are declared nowhere.
    if (!member.declarations)
      this.lines.push(`${start} ${key} ${this.checker.typeToString(this.checker.getTypeOfSymbol(member))}`);
    for (const declaration of (member.declarations ?? []).filter((node) => isOurs(node) && !isHidden(node))) {
      if (isOfSchema(declaration)) this.lines.push(`${start} ${key} ${FROM_SCHEMA}`);
      else if (declaration.parameters) this.#note(start, declaration, `.${this.#printed(declaration)}`);
      else this.#noteType(start, key, declaration.type ?? declaration.initializer);
    }
  }

  /** A choice of words, such as the codes of errors and warnings, gets a line for each. */
  #noteType(start, lead, type) {
    const words = this.#wordsOf(type);
    if (words) this.lines.push(...words.map((word) => `${start} ${lead} | "${word}"`));
    else this.#note(start, type, `${lead} ${this.#printed(type)}`);
  }
}

/** One line for each export and each member. Throws if `any` can be reached. */
export function exportLines(entries) {
  const program = ts.createProgram(Object.values(entries), OPTIONS);
  const reader = new Reader(program.getTypeChecker());
  for (const [entry, file] of Object.entries(entries)) {
    const module = reader.checker.getSymbolAtLocation(program.getSourceFile(file));
    for (const exported of reader.checker.getExportsOfModule(module)) reader.add(entry, exported);
  }
  return reader.lines;
}
