import { createTheme, type CSSVariablesResolver } from '@mantine/core';

const compact = { defaultProps: { size: 'xs' } };

const COMPACT_CONTROLS = [
  'Autocomplete',
  'Button',
  'Checkbox',
  'Input',
  'InputWrapper',
  'MultiSelect',
  'NativeSelect',
  'NumberInput',
  'PasswordInput',
  'Radio',
  'SegmentedControl',
  'Select',
  'Switch',
  'TagsInput',
  'Textarea',
  'TextInput',
];

export const theme = createTheme({
  fontFamily: 'Inter, system-ui, -apple-system, "Segoe UI", sans-serif',
  fontFamilyMonospace: 'ui-monospace, "JetBrains Mono", "SF Mono", Menlo, Consolas, monospace',
  fontSizes: { xs: '12px', sm: '13px', md: '13px', lg: '15px', xl: '18px' },
  defaultRadius: 6,
  cursorType: 'pointer',
  respectReducedMotion: true,
  primaryColor: 'accent',
  primaryShade: 6,
  colors: {
    accent: [
      '#eaefff',
      '#d5deff',
      '#b3c3ff',
      '#9db2ff',
      '#8ba4ff',
      '#5574e6',
      '#3558d4',
      '#2b4abb',
      '#243e9e',
      '#1e3380',
    ],
    dark: [
      '#e3e6eb',
      '#c3c9d2',
      '#9ea7b3',
      '#939ca9',
      '#3d4450',
      '#262b34',
      '#1f232a',
      '#181b21',
      '#14161b',
      '#111317',
    ],
  },
  components: {
    ...Object.fromEntries(COMPACT_CONTROLS.map((name) => [name, compact])),
    Tooltip: {
      defaultProps: {
        openDelay: 400,
        fz: 'xs',
        multiline: true,
        maw: 360,
        events: { hover: true, focus: true, touch: false },
      },
    },
    // The placeholder that takes the first focus is not a valid child of a menu.
    Menu: {
      defaultProps: { shadow: 'md', withInitialFocusPlaceholder: false, transitionProps: { duration: 0 } },
    },
    Popover: { defaultProps: { shadow: 'md', transitionProps: { duration: 0 } } },
    Modal: {
      defaultProps: { closeButtonProps: { 'aria-label': 'Close' }, transitionProps: { duration: 0 } },
      styles: { title: { fontSize: 15, fontWeight: 600 } },
    },
  },
});

const shared = {
  '--mantine-color-text': 'var(--text)',
  '--mantine-color-body': 'var(--surface)',
  '--mantine-color-dimmed': 'var(--text-dim)',
  '--mantine-color-placeholder': 'var(--text-faint)',
  '--mantine-color-error': 'var(--error)',
  '--mantine-color-anchor': 'var(--accent)',
  '--mantine-color-default-border': 'var(--border-strong)',
  '--mantine-color-gray-light-color': 'var(--text-dim)',
  '--mantine-color-accent-light': 'var(--accent-wash)',
  '--mantine-color-accent-light-hover': 'var(--accent-wash)',
  '--mantine-color-accent-light-color': 'var(--accent)',
};

/** Points Mantine's colours at ours, which have the contrast that its defaults lack. */
export const themeVariables: CSSVariablesResolver = () => ({ variables: {}, light: shared, dark: shared });
