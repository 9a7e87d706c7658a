import { Suspense, lazy, useState } from 'react';
import hills from './hills.svg?url';
import Logo from './logo.svg?react';
import styles from './App.module.css';

// This chunk and its styles load only when the button is pressed.
const Trails = lazy(() => import('./Trails'));

export function App() {
  const [isOpen, setOpen] = useState(false);
  return (
    <main className={styles.page}>
      <header className={styles.brand}>
        <Logo width={28} height={28} aria-hidden /> Field notes
      </header>
      <img className={styles.hero} src={hills} alt="Hills at sunrise" />
      <h1>Three walks for a slow Sunday</h1>
      <p className={styles.lead}>
        Edit <code>src/App.tsx</code> and save. The page follows, and keeps its state.
      </p>
      <button className={styles.button} aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
        {isOpen ? 'Hide the walks' : 'Show the walks'}
      </button>
      <Suspense fallback={<p>Loading…</p>}>{isOpen && <Trails />}</Suspense>
    </main>
  );
}
