import { basket } from '../../basket';

Page({
  data: { count: 0 },
  add() {
    this.setData({ count: ++basket.count });
  },
});
