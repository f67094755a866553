import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import type { FrameLocator, Locator, Page } from 'playwright-core';

export const patienceMs = Number(process.env.AOTPS_E2E_SECONDS ?? 60) * 1000;

/** Matches text as the editor draws it, with non-breaking spaces. */
function drawn(text: string | RegExp): RegExp {
  return typeof text === 'string' ? new RegExp(text.replace(/[$()*+.?[\\\]^{|}]/g, '\\$&').replace(/ +/g, '\\s+')) : text;
}

/** What a user sees and does in a VS Code window. */
export class Workbench {
  constructor(readonly page: Page, readonly folder: string, private readonly settingsFile: string) {}

  get editor(): Locator {
    return this.page.locator('.editor-group-container.active .editor-instance > .monaco-editor');
  }

  /** The first red squiggle. */
  get error(): Locator {
    return this.editor.locator('.squiggly-error').first();
  }

  get webview(): FrameLocator {
    return this.page.frameLocator('iframe.webview.ready').frameLocator('#active-frame');
  }

  /** A line in any editor. Inlay hints count as its text. */
  line(text: string | RegExp): Locator {
    return this.page.locator('.editor-instance .view-line', { hasText: drawn(text) }).first();
  }

  lens(text: string | RegExp): Locator {
    return this.page.locator('.codelens-decoration a:visible', { hasText: drawn(text) }).first();
  }

  status(text: string | RegExp): Locator {
    return this.page.locator('[id="aotps.aotps.status"]', { hasText: text });
  }

  notification(text: string | RegExp): Locator {
    return this.page.locator('.notifications-toasts .notification-list-item', { hasText: text });
  }

  /** Opens a file of the workspace through Quick Open. */
  async open(name: string): Promise<void> {
    await this.pickFromPalette(path.basename(name), name);
    await this.page.locator(`.editor-group-container.active .monaco-editor.focused[data-uri$="/${encodeURI(name)}"]`).waitFor();
  }

  /** Runs a command of the palette, by its full title. */
  async command(title: string): Promise<void> {
    await this.pickFromPalette(title, `>${title}`);
  }

  /** Chooses from the list that is open at the top of the window. */
  async pick(label: string, typed = label, timeout = patienceMs): Promise<void> {
    await this.page.locator('.quick-input-box input').fill(typed, { timeout });
    await this.page.locator('.quick-input-list .monaco-list-row .label-name', { hasText: label }).first().click({ timeout });
    // Left where it is, the pointer would call up tooltips.
    await this.page.mouse.move(0, 0);
  }

  /** The palette closes when a webview takes the focus, which it may do at any moment; so try again. */
  private async pickFromPalette(label: string, typed: string): Promise<void> {
    const deadline = Date.now() + patienceMs;
    for (;;) {
      await this.page.keyboard.press('F1');
      try {
        await this.pick(label, typed, 5000);
        return;
      } catch (error) {
        if (Date.now() > deadline) {
          throw error;
        }
      }
    }
  }

  /** Types at the cursor, key by key. */
  async type(text: string): Promise<void> {
    await this.page.keyboard.type(text);
  }

  async goTo(line: number, column = 1): Promise<void> {
    await this.pickFromPalette(`Go to line ${line}`, `:${line}:${column}`);
    await this.page.locator('[id="status.editor.selection"]', { hasText: `Ln ${line}, Col ${column}` }).waitFor();
  }

  async press(...keys: string[]): Promise<void> {
    for (const key of keys) {
      await this.page.keyboard.press(key);
    }
  }

  /** Chooses from the light bulb's menu at the cursor. */
  async codeAction(title: string | RegExp): Promise<void> {
    const rows = this.page.locator('.action-widget .monaco-list-row.action');
    await this.press('Control+.');
    await rows.filter({ hasText: title }).first().waitFor();
    // The menu ignores a click that no real pointer movement came before.
    for (let left = await rows.count(); left > 0; left--) {
      if (await rows.and(this.page.locator('.focused')).filter({ hasText: title }).count() > 0) {
        await this.press('Enter');
        return;
      }
      await this.press('ArrowDown');
    }
    throw new Error(`the code action ${String(title)} cannot be chosen`);
  }

  /** Overrides the user's settings. VS Code notices a moment later. */
  configure(settings: Record<string, unknown>): void {
    const old = JSON.parse(fs.readFileSync(this.settingsFile, 'utf8')) as object;
    fs.writeFileSync(this.settingsFile, JSON.stringify({ ...old, ...settings }));
  }

  /** Waits for something outside the window. */
  async until(condition: () => boolean): Promise<void> {
    const deadline = Date.now() + patienceMs;
    while (!condition()) {
      assert.ok(Date.now() < deadline, `timed out waiting for ${condition.toString()}`);
      await delay(100);
    }
  }

  async screenshot(name: string): Promise<void> {
    await this.page.screenshot({ path: `out/screenshots/${name.replace(/\W+/g, '-')}.png` });
  }
}
