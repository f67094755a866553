import type { PictureNode } from '../src/explorer/protocol';
import { cell, cellHeight, cellWidth, ellipsis, orderClass, type Unfold } from './cell';
import { svg } from './dom';
import { drawing, measure } from './drawing';

const padding = 6;
const gap = 5;
const captionHeight = 20;
const leastWidth = 52;

/** Something measured, which can be drawn at least as wide as it needs. */
interface Block { width: number; height: number; draw: (x: number, y: number, width: number) => SVGElement[] }

function column(blocks: Block[]): Block {
  return {
    width: blocks.reduce((width, block) => Math.max(width, block.width), leastWidth),
    height: blocks.reduce((height, block) => height + block.height + gap, -gap),
    draw: (x, y, width) => blocks.flatMap((block) => {
      const parts = block.draw(x, y, width);
      y += block.height + gap;
      return parts;
    }),
  };
}

/** Stands blocks side by side on one floor. */
function row(blocks: Block[], space: number): Block {
  const height = blocks.reduce((most, block) => Math.max(most, block.height), 0);
  return {
    width: blocks.reduce((width, block) => width + block.width + space, blocks.length > 0 ? -space : 0),
    height,
    draw: (x, y) => blocks.flatMap((block) => {
      const parts = block.draw(x, y + height - block.height, block.width);
      x += block.width + space;
      return parts;
    }),
  };
}

function isStack(node: PictureNode): boolean {
  return Boolean(node.children?.length) || node.more === true;
}

function letter(node: PictureNode): Block {
  return { width: cellWidth(node), height: cellHeight, draw: (x, y, width) => [cell(node, { x, y, width, height: cellHeight }, 4)] };
}

function rest(node: PictureNode, path: number[], unfold: Unfold): Block[] {
  if (!node.more) return [];
  return [{ width: 32, height: 16, draw: (x, y, width) => [ellipsis(node, path, { x, y, width, height: 16 }, unfold)] }];
}

const empty: Block = {
  width: leastWidth,
  height: cellHeight,
  draw: (x, y, width) => [svg('text', { class: 'caption', x: x + width / 2, y: y + cellHeight / 2 }, 'empty')],
};

/** A vessel that is open where its top is: upwards, or to the left if it holds stacks side by side. */
function stack(node: PictureNode, path: number[], mayLie: boolean, unfold: Unfold): Block {
  const children = node.children ?? [];
  const lies = mayLie && children.length > 0 && children.every(isStack);
  const entries = children
    .map((child, i) => isStack(child) ? stack(child, [...path, i], !lies, unfold) : letter(child))
    .concat(rest(node, path, unfold));
  const inside = lies ? row(entries, 2 * gap) : column(entries.length > 0 ? entries : [empty]);
  const caption = measure(node.label);
  const height = inside.height + 2 * padding;
  return {
    width: Math.max(inside.width + 2 * padding, caption.width),
    height: height + (caption.text ? captionHeight : 0),
    draw: (x, y, width) => [
      svg('g', { class: `stack ${orderClass(node.order)} ${node.mark ?? ''}`, role: 'img', 'aria-label': `${node.label || 'stack'}, from the top` },
        svg('path', { class: 'vessel', d: lies ? `M${x},${y} h${width} v${height} h${-width}` : `M${x},${y} v${height} h${width} v${-height}` }),
        svg('text', { class: 'caption', x: x + width / 2, y: y + height + captionHeight / 2 + 2 }, caption.text)),
      ...inside.draw(x + padding, y + padding, width - 2 * padding),
    ],
  };
}

export function drawStacks(root: PictureNode, unfold: Unfold): SVGSVGElement {
  const stacks = (root.children ?? []).map((child, i) => stack(child, [i], true, unfold));
  const all = row([...stacks, ...rest(root, [], unfold)], 28);
  return drawing('The configuration as stacks', { x: 0, y: 0, width: all.width, height: all.height }, all.draw(0, 0, all.width));
}
