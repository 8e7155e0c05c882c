/** Remembers where the window was. */
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { app, type BrowserWindow, type Rectangle, screen } from 'electron';

export interface Placement {
  bounds: Partial<Rectangle>;
  isMaximized: boolean;
}

const FIRST_SIZE = { width: 1360, height: 860 };
/** Enough of the title bar to take hold of. */
const GRIP = { width: 120, height: 30 };

const fileOf = (): string => join(app.getPath('userData'), 'window.json');

/** Its display may have been unplugged since. */
function isWithinReach({ x, y, width, height }: Rectangle): boolean {
  if (![x, y, width, height].every(Number.isInteger)) return false;
  return screen.getAllDisplays().some(({ workArea: area }) => {
    const overlap = Math.min(x + width, area.x + area.width) - Math.max(x, area.x);
    return overlap >= GRIP.width && y > area.y - GRIP.height && y + GRIP.height <= area.y + area.height;
  });
}

export function lastPlacement(): Placement {
  try {
    const { bounds, isMaximized } = JSON.parse(readFileSync(fileOf(), 'utf8')) as Placement;
    const { x, y, width, height } = bounds as Rectangle;
    if (isWithinReach({ x, y, width, height })) return { bounds: { x, y, width, height }, isMaximized };
  } catch {
    // There is no such file at the first launch, and a damaged one is no worse.
  }
  const { width, height } = screen.getPrimaryDisplay().workArea;
  const bounds = { width: Math.min(width, FIRST_SIZE.width), height: Math.min(height, FIRST_SIZE.height) };
  return { bounds, isMaximized: false };
}

export function rememberPlacement(window: BrowserWindow): void {
  const placement: Placement = { bounds: window.getNormalBounds(), isMaximized: window.isMaximized() };
  try {
    mkdirSync(dirname(fileOf()), { recursive: true });
    writeFileSync(fileOf(), JSON.stringify(placement));
  } catch (error) {
    console.error('Could not remember the window:', error);
  }
}
