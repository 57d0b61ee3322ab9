const KEY = 'payledger-theme';
const systemIsDark = matchMedia('(prefers-color-scheme: dark)');

export const isDark = (): boolean => (localStorage.getItem(KEY) ?? (systemIsDark.matches ? 'dark' : '')) === 'dark';

export function applyTheme(): void {
  document.documentElement.dataset.theme = localStorage.getItem(KEY) ?? 'system';
}

/** Only a choice against the system's is kept, so switching back follows the system again. */
export function switchTheme(): void {
  const dark = !isDark();
  if (dark === systemIsDark.matches) localStorage.removeItem(KEY);
  else localStorage.setItem(KEY, dark ? 'dark' : 'light');
  applyTheme();
}

/** Calls back when the system's mode changes, until the function that it gives is called. */
export function watchSystemTheme(changed: () => void): () => void {
  systemIsDark.addEventListener('change', changed);
  return () => systemIsDark.removeEventListener('change', changed);
}
