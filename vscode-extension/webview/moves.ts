import type { Judgement, Position, Step } from '../src/explorer/protocol';
import { button, html, setChildren } from './dom';
import { Latest, request } from './host';
import { stepName, successors, type Winning } from './words';

/** The engine is not asked about a position that the user only passes through. */
const judgingPause = 150;

export interface MoveActions {
  play(index: number, move: number, branch: number): void;
  solve(index: number): void;
  /** Shows what a move would do, or with no argument what the line does. */
  preview(move?: { index: number; rule: number }): void;
}

interface Choice { badge: HTMLElement; element: HTMLElement; judgement?: Judgement }

/** The rules that apply at a position, each judged by the engine. */
export class Moves {
  readonly element = html('section', { class: 'moves', 'aria-label': 'Play it yourself' });
  private readonly latest = new Latest();

  constructor(private readonly winning: Winning, private readonly actions: MoveActions) {}

  /** The listed moves must not be played on a position that they were not listed for. */
  suspend(): AbortSignal {
    this.element.inert = true;
    return this.latest.next();
  }

  async show({ index, end, step }: Position, takeFocus: boolean): Promise<void> {
    const signal = this.suspend();
    const { moves, more } = end === 'target' ? { moves: [], more: false } : await request('moves', { index }, signal);
    const choices = moves.map((move, i) => this.choice(index, move, i));
    const footer = html('div', { class: 'footer' });
    setChildren(this.element, choices.length === 0 ? [] : [
      html('h2', {}, 'Play it yourself'),
      this.winning.hint !== undefined && html('p', { class: 'muted' }, this.winning.hint),
      ...choices.map(({ element }) => element),
      more && html('p', { class: 'muted' }, `More rules apply; these are the first ${choices.length}.`),
      footer,
    ]);
    this.element.inert = false;
    if (takeFocus && !step) choices[0]?.element.focus();

    const judge = async (patient: boolean): Promise<void> => {
      for (const [move, choice] of choices.entries()) {
        if (choice.judgement && choice.judgement.outcome !== 'unknown') continue;
        showJudgement(choice, undefined);
        showJudgement(choice, await request('judge', { index, move, patient }, signal));
      }
      const some = (outcome: string) => choices.some(({ judgement }) => judgement?.outcome === outcome);
      setChildren(footer, [
        some('winning') && (!step || step.byHand) && button({ class: 'secondary' }, () => this.actions.solve(index), 'Finish from here'),
        some('unknown') && !patient && button({ class: 'secondary' }, () => {
          footer.replaceChildren();
          return judge(true);
        }, 'Think longer'),
      ]);
    };
    await new Promise((resolve) => setTimeout(resolve, judgingPause));
    await judge(false);
  }

  private choice(index: number, step: Step, move: number): Choice {
    const badge = html('span', { class: 'badge' }, '…');
    const result = successors(step, this.winning);
    // A losing move leads into a branch that loses.
    const element = button({ class: 'choice move' }, () => this.actions.play(index, move, choice.judgement?.branch ?? 0),
      badge, html('strong', {}, stepName(step)), html('span', { class: 'configuration', title: result }, result));
    for (const event of ['pointerenter', 'focus']) element.addEventListener(event, () => this.actions.preview({ index: move, rule: step.ruleIndex }));
    for (const event of ['pointerleave', 'blur']) element.addEventListener(event, () => this.actions.preview());
    const choice: Choice = { badge, element };
    return choice;
  }
}

function showJudgement(choice: Choice, judgement: Judgement | undefined): void {
  const explanations = {
    winning: 'After this move the target can be reached',
    losing: 'After this move the target cannot be reached',
    unknown: `Undecided: ${judgement?.reason ?? ''}`,
  };
  choice.judgement = judgement;
  choice.badge.className = `badge ${judgement?.outcome ?? ''}`;
  choice.badge.textContent = judgement?.outcome ?? '…';
  choice.badge.title = judgement ? explanations[judgement.outcome] : 'Asking the engine';
}
