// Light or dark: the reader's choice if there is one, else the system's.

export type Theme = 'light' | 'dark';

const KEY = 'flowlab-theme';

export const systemDark = (): MediaQueryList => matchMedia('(prefers-color-scheme: dark)');

export function resolveTheme(choice: string | null | undefined): Theme {
  if (choice === 'light' || choice === 'dark') return choice;
  return systemDark().matches ? 'dark' : 'light';
}

export function rememberedTheme(): string | null {
  try {
    return localStorage.getItem(KEY);
  } catch {
    return null;
  }
}

/** Choosing the system's own theme goes back to following the system. */
export function rememberTheme(theme: Theme): void {
  try {
    if (theme === resolveTheme(null)) localStorage.removeItem(KEY);
    else localStorage.setItem(KEY, theme);
  } catch {
    // Storage throws in some frames. The choice then lasts until the page closes.
  }
}
