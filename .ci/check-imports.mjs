// Imports run one way, adapters -> commands -> projections -> domain, with no cycles, and only adapters do I/O.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';

const LAYERS = ['domain', 'projections', 'commands', 'adapters'];
const PURE_PACKAGES = /^(big\.js|io-ts|fp-ts\/.*|temporal-polyfill)$/;
const IMPURE =
  /\bDate\.now\b|\bnew Date\(\s*\)|\bMath\.random\b|\bTemporal\.Now\b|\b(process|console|performance|crypto)\.\w/;

process.chdir(process.argv[2] ?? '.');
const layerOf = (file) => LAYERS.indexOf(file.split('/')[0]);
const files = LAYERS.filter(existsSync).flatMap((layer) =>
  readdirSync(layer, { recursive: true })
    .filter((file) => /\.tsx?$/.test(file))
    .map((file) => `${layer}/${file.replaceAll('\\', '/')}`),
);

const problems = [];
const imports = new Map();
for (const file of files) {
  const source = readFileSync(file, 'utf8').replace(/\/\*[\s\S]*?\*\/|^\s*\/\/.*$/gm, '');
  const isAdapter = layerOf(file) === LAYERS.length - 1;
  const targets = [];
  for (const [, specifier] of source.matchAll(/(?:\bfrom |^import |\bimport\()'([^']+)'/gm)) {
    if (!specifier.startsWith('.')) {
      if (!isAdapter && !PURE_PACKAGES.test(specifier))
        problems.push(`${file} imports ${specifier}, which only an adapter may`);
      continue;
    }
    const plain = posix.join(posix.dirname(file), specifier).replace(/\.js$/, '.ts');
    const target = files.includes(`${plain}x`) ? `${plain}x` : plain;
    if (layerOf(target) < 0 || layerOf(target) > layerOf(file))
      problems.push(`${file} imports ${target}, against the direction`);
    targets.push(target);
  }
  if (!isAdapter && IMPURE.test(source))
    problems.push(`${file} uses ${IMPURE.exec(source)[0]}, which only an adapter may`);
  imports.set(file, targets);
}

const cleared = new Set();
function visit(file, path) {
  if (path.includes(file)) problems.push(`cycle: ${[...path.slice(path.indexOf(file)), file].join(' -> ')}`);
  else if (!cleared.has(file)) {
    for (const target of imports.get(file) ?? []) visit(target, [...path, file]);
    cleared.add(file);
  }
}
for (const file of files) visit(file, []);

for (const problem of problems) console.error(problem);
console.log(`Checked the imports of ${files.length} files: ${problems.length} problems.`);
process.exitCode = problems.length === 0 ? 0 : 1;
