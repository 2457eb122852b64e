import { OpenFiles } from '../files/OpenFiles';
import { ServerControls } from '../servers/ServerControls';
import classes from './Header.module.css';
import { PageLinks } from './PageLinks';
import { SettingsMenu } from './SettingsMenu';
import { SourceSwitcher } from './SourceSwitcher';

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
