import './style.css';

document.querySelector('p')!.textContent = 'And brought to life by the bundle.';
