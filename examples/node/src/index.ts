#!/usr/bin/env node
import { readFileSync } from 'node:fs';

const file = process.argv[2] ?? 'package.json';
const words = readFileSync(file, 'utf8').match(/\p{L}+/gu) ?? [];
console.log(`${process.env.LABEL ?? file}: ${words.length} words`);
