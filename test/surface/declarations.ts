/** The declarations that an entry point exports, with all the types that they name, read from the source. */
import { readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import ts from 'typescript';

const SOURCE = join(import.meta.dirname, '..', '..', 'src');
const printer = ts.createPrinter({ removeComments: true, newLine: ts.NewLineKind.LineFeed });

export interface Declaration {
  readonly name: string;
  readonly file: string;
  readonly isExported: boolean;
  /** Without comments or a body. */
  readonly text: string;
}

const files = new Map<string, ts.SourceFile>();

function parsed(file: string): ts.SourceFile {
  if (!files.has(file))
    files.set(
      file,
      ts.createSourceFile(file, readFileSync(join(SOURCE, file), 'utf8'), ts.ScriptTarget.Latest),
    );
  return files.get(file);
}

/** The names that a statement imports, or exports from another file. */
function namesIn(statement) {
  return (statement.importClause?.namedBindings ?? statement.exportClause)?.elements ?? [];
}

/** Follows imports. It finds nothing for a built-in type or a type parameter. */
function find(name: string, file: string): { node: ts.Statement; file: string } | undefined {
  for (const statement of parsed(file).statements) {
    if (statement.name?.text === name) return { node: statement, file };
    const passed = namesIn(statement).find((each) => each.name.text === name);
    if (!passed) continue;
    const from = statement.moduleSpecifier.text;
    if (!from.startsWith('.')) throw new Error(`${file} hands on ${name} from the package ${from}.`);
    return find(
      (passed.propertyName ?? passed.name).text,
      posix.join(posix.dirname(file), from.replace(/js$/, 'ts')),
    );
  }
  return undefined;
}

/** Of a function, the parts that a caller sees. */
function signatureOf(node) {
  if (!ts.isFunctionDeclaration(node)) return node;
  const { factory } = ts;
  const parameters = node.parameters.map(({ dotDotDotToken, name, questionToken, initializer, type }) =>
    factory.createParameterDeclaration(
      undefined,
      dotDotDotToken,
      ts.isIdentifier(name) ? name : 'options',
      questionToken ?? (initializer && factory.createToken(ts.SyntaxKind.QuestionToken)),
      type,
    ),
  );
  return factory.createFunctionDeclaration(
    undefined,
    undefined,
    node.name,
    undefined,
    parameters,
    node.type,
    undefined,
  );
}

export function declarationsOf(entry: string): Declaration[] {
  const exported = parsed(entry).statements.flatMap((statement) =>
    namesIn(statement).map(({ name }) => name.text),
  );
  const found = new Map<ts.Node, Declaration>();
  const add = (name: string, from: string, isExported: boolean) => {
    const { node, file } = find(name, from) ?? {};
    if (!node || (found.has(node) && !isExported)) return;
    const signature = signatureOf(node);
    const text = printer.printNode(ts.EmitHint.Unspecified, signature, parsed(file)).replace(/^export /, '');
    found.set(node, { name, file, isExported, text });
    const visit = (part) => {
      const named =
        part.typeName ?? part.exprName ?? (ts.isExpressionWithTypeArguments(part) && part.expression);
      if (named) add((named.left ?? named).text, file, false);
      ts.forEachChild(part, visit);
    };
    visit(signature);
  };
  for (const name of exported) add(name, entry, true);
  return [...found.values()].sort((a, b) => (`${a.name} ${a.file}` < `${b.name} ${b.file}` ? -1 : 1));
}
