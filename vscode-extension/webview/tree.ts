import { hierarchy, tree } from 'd3-hierarchy';
import type { PictureNode } from '../src/explorer/protocol';
import { cell, cellHeight, cellWidth, ellipsis, foldable, type Unfold } from './cell';
import { svg } from './dom';
import { drawing } from './drawing';

const levelHeight = 46;
const ellipsisHeight = 16;

/** A node, or the ellipsis below it. */
interface Item { node: PictureNode; path: number[]; width: number; isEllipsis: boolean }

function item(node: PictureNode, path: number[]): Item {
  return { node, path, width: cellWidth(node), isEllipsis: false };
}

function below({ node, path, isEllipsis }: Item): Item[] {
  if (isEllipsis) return [];
  const items = (node.children ?? []).map((child, i) => item(child, [...path, i]));
  return node.more ? [...items, { node, path, width: 32, isEllipsis: true }] : items;
}

export function drawTree(root: PictureNode, unfold: Unfold): SVGSVGElement {
  const laid = tree<Item>()
    .nodeSize([1, levelHeight])
    .separation((a, b) => (a.data.width + b.data.width) / 2 + (a.parent === b.parent ? 22 : 30))(hierarchy(item(root, []), below));
  const parts: SVGElement[] = laid.links().map(({ source, target }) => {
    const top = source.y + cellHeight;
    const middle = (top + target.y) / 2;
    const d = `M${source.x},${top} C${source.x},${middle} ${target.x},${middle} ${target.x},${target.y}`;
    return svg('path', { class: `link ${target.data.isEllipsis ? '' : target.data.node.mark ?? ''}`, d });
  });
  let [left, right, bottom] = [0, 0, 0];
  laid.eachBefore(({ x, y, data: { node, path, width, isEllipsis } }) => {
    const box = { x: x - width / 2, y, width, height: isEllipsis ? ellipsisHeight : cellHeight };
    parts.push(isEllipsis ? ellipsis(node, path, box, unfold) : foldable(cell(node, box, 8), node, path, unfold));
    [left, right, bottom] = [Math.min(left, box.x), Math.max(right, box.x + width), Math.max(bottom, y + box.height)];
  });
  return drawing('The configuration as a tree', { x: left, y: 0, width: right - left, height: bottom }, parts);
}
