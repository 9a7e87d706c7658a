import { defineMock } from 'webpack-fragments';

export default defineMock({
  route: 'GET /api/account',
  response: { level: 'Member', points: 120 },
  states: {
    'Gold member': { response: { level: 'Gold member', points: 2400 } },
    'Server down': { status: 503 },
  },
});
