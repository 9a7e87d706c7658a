import styles from './Trails.module.css';

const TRAILS = [
  { name: 'Mill pond', facts: '3 km, flat' },
  { name: 'Beech ridge', facts: '7 km, one climb' },
  { name: 'Old quarry', facts: '11 km, rocky' },
];

export default function Trails() {
  return (
    <ul className={styles.list}>
      {TRAILS.map(({ name, facts }) => (
        <li key={name} className={styles.card}>
          <strong>{name}</strong>
          {facts}
        </li>
      ))}
    </ul>
  );
}
