import { PAGES, type Page } from '../shared/link';
import { linkTo, useRoute } from '../shared/route';
import { useSelection } from '../shared/source/selection';
import classes from './Header.module.css';
import { PAGE_ENTRIES } from './pages';

/** Where each page was left, so that a look at another page loses nothing. */
const lastParams = new Map<Page, URLSearchParams>();

useRoute.subscribe((_, { page, params }) => page && lastParams.set(page, params));

// An open histogram or metric belongs to one source; a query or a set of rules is the user's own work.
useSelection.subscribe(({ serial }, previous) => {
  if (serial === previous.serial) return;
  lastParams.delete('histograms');
  lastParams.delete('metrics');
});

export function PageLinks() {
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
