import type { PictureNode } from '../src/explorer/protocol';
import { pressable, svg } from './dom';
import { type Bounds, measure } from './drawing';

export const cellHeight = 26;
const colours = 6;

/** Shows so many of a node's children; 0 folds it. */
export type Unfold = (path: number[], width: number) => void;

export function orderClass(order: number): string {
  return order > 0 ? `order-${(order - 1) % colours + 1}` : 'order-0';
}

export function cellWidth(node: PictureNode): number {
  return Math.max(cellHeight + 4, measure(node.label).width + 18);
}

/** One node of a picture: its colour is its order, and its outline its mark. */
export function cell(node: PictureNode, box: Bounds, radius: number): SVGGElement {
  const words = [node.label, node.order > 0 && `order ${node.order}`, node.mark].filter(Boolean).join(', ');
  const ring = { x: box.x - 4, y: box.y - 4, width: box.width + 8, height: box.height + 8, rx: radius + 4 };
  return svg('g', { class: `cell ${orderClass(node.order)} ${node.mark ?? ''}`, role: 'img', 'aria-label': words },
    svg('title', {}, words),
    node.mark === 'lookahead' && svg('rect', { class: 'ring', ...ring }),
    svg('rect', { class: 'backing', ...box, rx: radius }),
    svg('rect', { class: 'face', ...box, rx: radius }),
    svg('text', { x: box.x + box.width / 2, y: box.y + box.height / 2 }, measure(node.label).text));
}

/** Makes a node with children fold when it is pressed. */
export function foldable(element: SVGGElement, node: PictureNode, path: number[], unfold: Unfold): SVGGElement {
  if (!node.children?.length) return element;
  element.dataset.path = path.join();
  return pressable(element, `Fold ${element.getAttribute('aria-label') ?? ''}`, () => unfold(path, 0));
}

/** Stands for the children of a node that are not shown. */
export function ellipsis(parent: PictureNode, path: number[], box: Bounds, unfold: Unfold): SVGGElement {
  const element = svg('g', { class: 'ellipsis', 'data-path': path.join() },
    svg('title', {}, 'Unfold'),
    svg('rect', { ...box, rx: box.height / 2 }),
    ...[-6, 0, 6].map((dx) => svg('circle', { cx: box.x + box.width / 2 + dx, cy: box.y + box.height / 2, r: 1.5 })));
  return pressable(element, `Unfold ${parent.label}`, () => unfold(path, Math.max(1, 2 * (parent.children?.length ?? 0))));
}
