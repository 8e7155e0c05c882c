const KEY = 'faultline theme';
const system = matchMedia('(prefers-color-scheme: dark)');

class Theme {
  isDark = $state(false);

  constructor() {
    this.apply();
    system.addEventListener('change', () => this.apply());
  }

  toggle(): void {
    localStorage.setItem(KEY, this.isDark ? 'light' : 'dark');
    this.apply();
  }

  /** A token's value, for canvases, which cannot read CSS. An effect that calls this follows the theme. */
  token(name: string): string {
    void this.isDark;
    return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);
  }

  private apply(): void {
    const name = localStorage.getItem(KEY) ?? (system.matches ? 'dark' : 'light');
    document.documentElement.dataset.theme = name;
    this.isDark = name === 'dark';
  }
}

export const theme = new Theme();
