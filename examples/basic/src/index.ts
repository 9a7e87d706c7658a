import logo from './logo.svg';
import './style.css';

const image = Object.assign(new Image(96, 96), { src: logo, alt: '' });
const heading = document.createElement('h1');
heading.textContent = 'Built from parts';
document.getElementById('root')!.append(image, heading);
