import { Button, Menu } from '@mantine/core';
import { IconChevronDown } from '@tabler/icons-react';
import { FileMenuItems } from '../files/FileMenuItems';
import { OpenFiles } from '../files/OpenFiles';
import { ServerControls } from '../servers/ServerControls';
import { ServerMenuItems } from '../servers/ServerMenuItems';
import { PAGES, type Page } from '../shared/link';
import { linkTo, useRoute } from '../shared/route';
import { DEMO, selectSource, useSelection } from '../shared/source/selection';
import { SOURCE_ICONS, SourceMenuItem } from '../shared/source/SourceMenuItem';
import classes from './Header.module.css';
import { PAGE_ENTRIES } from './pages';
import { SettingsMenu } from './SettingsMenu';

function SourceSwitcher() {
  const selection = useSelection((state) => state.selection);
  const label = selection?.label ?? 'Starting…';
  const Glyph = SOURCE_ICONS[selection?.spec.kind ?? 'demo'];
  return (
    <Menu position="bottom-end" width={300}>
      <Menu.Target>
        <Button
          variant="default"
          className={classes.switcher}
          aria-label={`Source: ${label}`}
          leftSection={<Glyph size={15} stroke={1.75} aria-hidden />}
          rightSection={<IconChevronDown size={14} aria-hidden />}
        >
          <span className={classes.sourceName}>{label}</span>
        </Button>
      </Menu.Target>
      <Menu.Dropdown>
        <SourceMenuItem
          kind="demo"
          label={DEMO.label}
          detail="A made-up shop with a latency incident"
          selected={selection?.spec.kind === 'demo'}
          onClick={() => selectSource(DEMO)}
        />
        <FileMenuItems />
        <ServerMenuItems />
      </Menu.Dropdown>
    </Menu>
  );
}

/** Where each page was left, so that a look at another page loses nothing. */
const lastParams = new Map<Page, URLSearchParams>();

useRoute.subscribe((_, { page, params }) => page && lastParams.set(page, params));

// An open histogram or metric belongs to one source; a query or a set of rules is the user's own work.
useSelection.subscribe(({ serial }, previous) => {
  if (serial === previous.serial) return;
  lastParams.delete('histograms');
  lastParams.delete('metrics');
});

function PageLinks() {
  const route = useRoute();
  useSelection((state) => state.serial);
  return (
    <nav className={classes.pages} aria-label="Pages">
      {PAGES.map((page) => (
        <a
          key={page}
          href={linkTo(page, page === route.page ? route.params : lastParams.get(page))}
          aria-current={page === route.page ? 'page' : undefined}
        >
          {PAGE_ENTRIES[page].title}
        </a>
      ))}
    </nav>
  );
}

export function Header() {
  return (
    <header className={classes.header}>
      <span className={classes.brand}>
        <img src="icon.svg" alt="" width={20} height={20} />
        <span className={classes.name}>Promscope</span>
      </span>
      <PageLinks />
      <div className={classes.tools}>
        <ServerControls />
        <SourceSwitcher />
        <OpenFiles />
        <SettingsMenu />
      </div>
    </header>
  );
}
