// The front end's layers, as an ESLint rule: a file imports only from its own and earlier ones.

import { dirname, join, relative, resolve, sep } from 'node:path';
import { root } from './shell.mjs';

const SOURCE = join(root, 'www/src');

/** Folders and files of www/src, without extensions. Whatever is not listed is a fault. */
const LAYERS = [
  ['generated', 'styles', 'browsers', 'build', '..'],
  ['state/pointer', 'state/theme', 'lazy', 'icons'],
  ['engine'],
  ['state'],
  ['view', 'pager', 'sorting', 'requests', 'openings'],
  ['form'],
  ['results'],
  ['provider'],
  ['diagram'],
  ['mechanism'],
  ['studies'],
  ['embed'],
  ['dialogs'],
  ['notice', 'doors', 'workspace', 'stage', 'report'],
  ['app'],
  ['main', 'package'],
];

/**
 * @param {string} path
 * @returns {{name: string, rank: number}}
 */
function layerOf(path) {
  const keys = relative(SOURCE, path)
    .replace(/(?<=\w)[.?].*/, '')
    .split(sep);
  const file = keys.join('/');
  const name = LAYERS.flat().includes(file) ? file : (keys[0] ?? '');
  return { name, rank: LAYERS.findIndex((layer) => layer.includes(name)) };
}

/** @type {import('eslint').Rule.RuleModule} */
export const layers = {
  meta: { type: 'problem' },
  create(context) {
    const own = layerOf(context.filename);
    /** @type {(node: import('estree').Node) => void} */
    const check = (node) => {
      const path = 'value' in node ? node.value : undefined;
      if (typeof path !== 'string') {
        return context.report({ node, message: 'Import a path that is written out.' });
      }
      if (!/^[./]/.test(path)) return;
      const { name, rank } = layerOf(
        path.startsWith('/') ? join(root, path) : resolve(dirname(context.filename), path),
      );
      if (rank >= 0 && rank <= own.rank) return;
      context.report({ node, message: `${own.name} may not use ${name}: see scripts/layers.mjs.` });
    };
    return {
      Program(node) {
        if (own.rank < 0) context.report({ node, message: 'List this in scripts/layers.mjs.' });
      },
      ':matches(ImportDeclaration, ImportExpression, ExportAllDeclaration, ExportNamedDeclaration, TSImportType) > .source':
        check,
      'CallExpression[callee.object.type="MetaProperty"] > .arguments:first-child': check,
      'NewExpression[arguments.1.object.type="MetaProperty"] > .arguments:first-child': check,
    };
  },
};
