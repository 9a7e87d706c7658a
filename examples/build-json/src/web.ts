import { greet } from './kit';

document.body.append(Object.assign(document.createElement('h1'), { textContent: greet('web') }));
