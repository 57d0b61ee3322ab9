import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';

const filesIn = (folder, ending) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => ending.test(name))
    .map((name) => join(folder, name));

const PAGES = ['README.md', ...filesIn('docs', /\.md$/)];
const found = (file, pattern) => [...readFileSync(file, 'utf8').matchAll(pattern)];

const linksIn = (page) =>
  found(page, /\]\(([^):#]*)(?:#([^)]*))?\)/g).map(([link, file, heading]) => ({
    link: `${page} ${link}`,
    target: file ? join(dirname(page), file) : page,
    heading,
  }));

const headingsOf = (page) =>
  found(page, /^#+ (.*)/gm).map(([, text]) =>
    text
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

test('every link in the docs leads to a file, and to a heading that it has', () => {
  const broken = PAGES.flatMap(linksIn).filter(
    ({ target, heading }) => !existsSync(target) || (heading && !headingsOf(target).includes(heading)),
  );
  expect(broken.map(({ link }) => link)).toEqual([]);
});

test('every page is in a table of contents', () => {
  const listed = ['README.md', 'docs/README.md', 'docs/rules/README.md'].flatMap(linksIn).map(({ target }) => target);
  expect(PAGES.filter((page) => !listed.includes(page))).toEqual(['README.md']);
});

test('every path that a page names exists, and so does every page that the source names', () => {
  const sources = ['domain', 'projections', 'commands', 'adapters', 'test'].flatMap((folder) =>
    filesIn(folder, /\.(tsx?|mjs)$/),
  );
  const named = [
    ...PAGES.flatMap((page) =>
      found(page, /`((?:domain|projections|commands|adapters|data|\.ci|\.github)\/[\w./-]+)`/g),
    ),
    ...[...sources, 'docker-compose.yml'].flatMap((file) => found(file, /\b(docs\/[\w/-]+\.md)/g)),
  ];
  expect(named.map(([, path]) => path).filter((path) => !existsSync(path))).toEqual([]);
});

test('no page holds the marks of a merge', () => {
  const pages = readdirSync('docs', { recursive: true }).filter((file) => file.endsWith('.md'));
  expect(pages.filter((file) => /<{7}|(> ?){7}/.test(readFileSync(`docs/${file}`, 'utf8')))).toEqual([]);
});
