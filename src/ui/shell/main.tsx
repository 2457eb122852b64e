import '@mantine/core/styles.css';
import './tokens.css';
import './global.css';
import { createRoot } from 'react-dom/client';
import { App } from './App';
import { startUp } from './start-up';

void startUp();

const root = document.getElementById('root');
if (root) createRoot(root).render(<App />);
