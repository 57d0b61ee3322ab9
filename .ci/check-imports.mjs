// Imports run one way, with no circle between files or between folders, and only adapters do I/O.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';

const TOP_FOLDERS = ['domain', 'projections', 'commands', 'adapters'];
/** Each imports only from those before it. */
const LAYERS = ['domain/values', 'domain/records', 'domain/rules', 'domain/forms', ...TOP_FOLDERS.slice(1)];
/** What the direction alone would allow. */
const BARRED = [
  { from: /^projections\//, to: /^domain\/(rules|forms)\//, why: 'and a replay runs no payroll rule' },
  {
    from: /^commands\/(?!(cards|reports|queries)\/)[^/]+\//,
    to: /^commands\/(cards|reports|queries)\//,
    why: 'and what records must not depend on what reads',
  },
];
const PURE_PACKAGES = /^(big\.js|io-ts|fp-ts\/.*|temporal-polyfill)$/;
const IMPURE =
  /\bDate\.now\b|\bnew Date\(\s*\)|\bMath\.random\b|\bTemporal\.Now\b|\b(process|console|performance|crypto)\.\w/;

process.chdir(process.argv[2] ?? '.');
const layerOf = (file) => LAYERS.findIndex((layer) => file.startsWith(`${layer}/`));
const files = TOP_FOLDERS.filter(existsSync).flatMap((folder) =>
  readdirSync(folder, { recursive: true })
    .filter((file) => /\.tsx?$/.test(file))
    .map((file) => `${folder}/${file.replaceAll('\\', '/')}`)
    .sort(),
);

const problems = [];
const betweenFiles = new Map();
const betweenFolders = new Map();
const link = (graph, from, to) => graph.set(from, (graph.get(from) ?? new Set()).add(to));

/** The two folders at which two paths part. The files that lie directly in a folder count as one more folder in it. */
function partingFolders(file, target) {
  const [from, to] = [file, target].map((path) => [...path.split('/').slice(0, -1), '*']);
  const depth = from.findIndex((name, at) => name !== to[at]);
  return depth < 0 ? undefined : [from, to].map((names) => names.slice(0, depth + 1).join('/'));
}

function checkImport(file, target) {
  const barred = BARRED.find(({ from, to }) => from.test(file) && to.test(target));
  if (layerOf(target) < 0 || layerOf(target) > layerOf(file))
    problems.push(`${file} imports ${target}, against the direction`);
  else if (barred) problems.push(`${file} imports ${target}, ${barred.why}`);
  link(betweenFiles, file, target);
  const folders = partingFolders(file, target);
  if (folders) link(betweenFolders, ...folders);
}

for (const file of files) {
  const source = readFileSync(file, 'utf8').replace(/\/\*[\s\S]*?\*\/|^\s*\/\/.*$/gm, '');
  const isAdapter = file.startsWith('adapters/');
  if (layerOf(file) < 0) problems.push(`${file} is in none of ${LAYERS.slice(0, 4).join(', ')}`);
  for (const [, specifier] of source.matchAll(/(?:\bfrom |^import |\bimport\()'([^']+)'/gm)) {
    const plain = posix.join(posix.dirname(file), specifier).replace(/\.js$/, '.ts');
    if (specifier.startsWith('.')) checkImport(file, files.includes(`${plain}x`) ? `${plain}x` : plain);
    else if (!isAdapter && !PURE_PACKAGES.test(specifier))
      problems.push(`${file} imports ${specifier}, which only an adapter may`);
  }
  if (!isAdapter && IMPURE.test(source))
    problems.push(`${file} uses ${IMPURE.exec(source)[0]}, which only an adapter may`);
}

function findCircles(graph, kind) {
  const cleared = new Set();
  const visit = (node, path) => {
    if (path.includes(node)) problems.push(`${kind}: ${[...path.slice(path.indexOf(node)), node].join(' -> ')}`);
    else if (!cleared.has(node)) {
      for (const next of graph.get(node) ?? []) visit(next, [...path, node]);
      cleared.add(node);
    }
  };
  for (const node of graph.keys()) visit(node, []);
}
findCircles(betweenFiles, 'circle of files');
findCircles(betweenFolders, 'circle of folders');

for (const problem of problems) console.error(problem);
console.log(`Checked the imports of ${files.length} files: ${problems.length} problems.`);
process.exitCode = problems.length === 0 ? 0 : 1;
