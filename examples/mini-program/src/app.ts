App({ globalData: { api: process.env.PUBLIC_API } });
