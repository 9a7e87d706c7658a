import { appConfig } from '@example/build-config';

export default appConfig({ title: 'Admin' });
