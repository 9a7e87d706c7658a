import './style.css';

let cups = 0;
const button = document.querySelector('button')!;
button.addEventListener('click', () => (button.textContent = `Cups today: ${++cups}`));
