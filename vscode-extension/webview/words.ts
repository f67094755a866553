import type { Configuration, End, Overview, Step } from '../src/explorer/protocol';
import { html } from './dom';

export const endWords: Record<End, { short: string; long: string }> = {
  target: { short: '✓ target', long: 'This configuration is in the target.' },
  stuck: { short: '✗ stuck', long: 'Play is stuck: no rule applies, and this is not in the target.' },
  choose: { short: 'your move', long: 'Your move: choose one of the rules that apply.' },
  limit: { short: '…', long: 'The witness goes on, but the explorer keeps no more of it.' },
};

/** What winning means. A scheme's author thinks of violations, and not of a game. */
export interface Winning { atOnce: string; ending: string; all: string; hint?: string }

export function winningWords({ scheme }: Overview): Winning {
  return scheme
    ? { atOnce: 'a violation', ending: 'This step is a violation.', all: 'lead to a violation', hint: 'A move is winning if it leads to a violation.' }
    : { atOnce: 'wins at once', ending: 'This step wins: no branch is left.', all: 'win' };
}

export function stepName(step: Step): string {
  return step.rule ?? step.action ?? 'step';
}

export function plain({ location, text }: Configuration): string {
  return [location, text].filter(Boolean).join(', ');
}

export function successors({ next }: Step, winning: Winning): string {
  const [first] = next;
  if (!first) return winning.atOnce;
  if (next.length > 1 && next.every(({ text }) => text === first.text)) {
    return `→ {${next.map(({ location }) => location).join(', ')}}, ${first.text}`;
  }
  return `→ ${next.map(plain).join(' and ')}`;
}

export function configuration(c: Configuration): HTMLElement {
  return html('span', { class: 'configuration', title: plain(c) },
    c.location !== '' && html('span', { class: 'location' }, c.location), ' ', c.text);
}
