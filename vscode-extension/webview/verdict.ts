import type { Overview } from '../src/explorer/protocol';
import { button, html } from './dom';
import { plain } from './words';

export function heading({ check, holds, meaning }: Overview): HTMLElement[] {
  const state = holds === undefined ? 'unknown' : holds ? 'holds' : 'fails';
  return [
    html('span', { class: `badge ${state}` }, state),
    html('h1', { title: check }, check),
    html('span', { class: 'muted verdict' }, meaning),
  ];
}

export function startChooser({ starts }: Overview, chosen: number, restart: (start: number) => void): HTMLElement {
  const select = html('select', { 'aria-label': 'Start' }, ...starts.map((start, i) =>
    html('option', { selected: i === chosen ? '' : undefined }, start.witness ? 'Witness' : `By hand from ${plain(start)}`)));
  const again = () => restart(select.selectedIndex);
  select.addEventListener('change', again);
  return html('div', { class: 'starts' }, select, button({ class: 'secondary', title: 'Forget the moves and branches chosen' }, again, 'Restart'));
}

/** What is known of the verdict as a whole. */
export function facts({ facts, notes, verdict }: Overview): HTMLElement {
  const sentence = (text: string) => text.replace(/\p{L}/u, (first) => first.toUpperCase());
  return html('div', { class: 'facts' },
    ...notes.map((note) => html('p', { class: 'note' }, note)),
    facts.length > 0 && html('details', { open: '' },
      html('summary', {}, verdict === 'reachable' ? 'The violation' : 'What is known'),
      ...facts.map(({ title, items = [] }) => html('p', {},
        html('span', { class: 'muted' }, sentence(title)), ...items.map((item) => html('code', {}, item))))));
}
