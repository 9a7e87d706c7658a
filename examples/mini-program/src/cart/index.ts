import { basket } from '../basket';

Page({
  onShow() {
    this.setData({ count: basket.count });
  },
});
