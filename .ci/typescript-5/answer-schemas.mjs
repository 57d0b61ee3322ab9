// Writes dist/answers.json: JSON Schemas of the type `Answers`, read from the declarations that the build has emitted.
// It asks the type checker, since these types are inferred from codecs and have no syntax to convert.
import { writeFileSync } from 'node:fs';
import ts from 'typescript';

const SOURCE = 'dist/adapters/http/answers.d.ts';
const { TypeFlags: Is } = ts;

const program = ts.createProgram([SOURCE], {
  strict: true,
  skipLibCheck: true,
  types: [],
  lib: ['lib.es2023.d.ts'],
  target: ts.ScriptTarget.ES2023,
  module: ts.ModuleKind.NodeNext,
});
const checker = program.getTypeChecker();
const [schemas, names] = [{}, new Map()];

const partsOf = (type) => (type.isUnion() ? type.types : [type]);
const fieldsOf = (type) => checker.getPropertiesOfType(type).map((each) => [each, checker.getTypeOfSymbol(each)]);

/** A type that the project has named becomes a component, which is also how one can hold itself. */
function nameOf(type) {
  const symbol = type.aliasSymbol ?? (type.isClassOrInterface() ? type.symbol : undefined);
  const isOwn = symbol?.declarations.every((each) => !each.getSourceFile().fileName.includes('/node_modules/'));
  return isOwn && !type.aliasTypeArguments ? symbol.name : undefined;
}

function unionOf(type, path) {
  const members = type.types.filter(({ flags }) => !(flags & Is.Undefined)).map((each) => schemaOf(each, path));
  const merged = new Map();
  for (const member of members) {
    const key = member.enum ? member.type : JSON.stringify(member);
    merged.set(key, member.enum ? { ...member, enum: [...(merged.get(key)?.enum ?? []), ...member.enum] } : member);
  }
  if (merged.get('boolean')?.enum.length === 2) merged.set('boolean', { type: 'boolean' });
  const anyOf = [...merged.values()];
  return anyOf.length === 1 ? anyOf[0] : { anyOf };
}

function objectOf(type, path) {
  const [properties, required] = [{}, []];
  for (const [field, own] of fieldsOf(type)) {
    if (own.flags & (Is.Undefined | Is.Never)) continue;
    const description = ts.displayPartsToString(field.getDocumentationComment(checker)) || undefined;
    properties[field.name] = { description, ...schemaOf(own, `${path}.${field.name}`) };
    // JSON leaves out what is undefined.
    const mayLack = field.flags & ts.SymbolFlags.Optional || partsOf(own).some(({ flags }) => flags & Is.Undefined);
    if (!mayLack) required.push(field.name);
  }
  const [index] = checker.getIndexInfosOfType(type);
  return { type: 'object', properties, required, additionalProperties: index && schemaOf(index.type, `${path}.*`) };
}

function schemaOf(type, path) {
  // A type that could not be resolved is `any`, and would describe nothing in silence.
  if (type.flags & Is.Any || type.getCallSignatures().length > 0) throw new Error(`${path} has no JSON type`);
  if (type.flags & Is.Unknown) return {};
  if (type.flags & Is.Never) return { not: {} };
  if (type.flags & Is.Null) return { type: 'null' };
  if (type.flags & Is.BooleanLiteral) return { type: 'boolean', enum: [checker.typeToString(type) === 'true'] };
  if (type.isLiteral()) return { type: typeof type.value, enum: [type.value] };
  if (type.flags & Is.StringLike) return { type: 'string' };
  if (type.flags & Is.NumberLike) return { type: 'number' };
  if (type.isUnion()) return unionOf(type, path);
  const branded = type.isIntersection() && type.types.find(({ flags }) => flags & (Is.StringLike | Is.NumberLike));
  if (branded) return schemaOf(branded, path);
  if (checker.isArrayLikeType(type)) return { type: 'array', items: schemaOf(type.getNumberIndexType(), `${path}[]`) };
  const wanted = nameOf(type);
  if (!wanted) return objectOf(type, path);
  if (!names.has(type)) {
    let name = wanted;
    for (let number = 2; name in schemas; number++) name = `${wanted}${number}`;
    names.set(type, name);
    schemas[name] = {};
    schemas[name] = objectOf(type, path);
  }
  return { $ref: `#/components/schemas/${names.get(type)}` };
}

const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(SOURCE)));
const answers = checker.getDeclaredTypeOfSymbol(exported.find(({ name }) => name === 'Answers'));
const mapFields = (type, make) => Object.fromEntries(fieldsOf(type).map(([{ name }, own]) => [name, make(own, name)]));
const groups = mapFields(answers, (group) => mapFields(group, schemaOf));
writeFileSync('dist/answers.json', JSON.stringify({ ...groups, schemas }));
