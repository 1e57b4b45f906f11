// Small scenarios of the tests' own, so that the gallery may change freely.

export const CABINET = {
  version: 1,
  model: 'backhaul',
  title: 'Cabinet',
  capacity: '1 Gbit/s',
  classes: [
    { name: 'fibre', users: 200, access_rate: '100 Mbit/s', traffic: '3 Mbit/s' },
    { name: 'copper', users: 100, access_rate: '20 Mbit/s', traffic: '2 Mbit/s' },
  ],
};

export const DOWNLOAD = {
  version: 1,
  model: 'window',
  capacity: '2 Mbit/s',
  buffer: 16,
  duration: '20 s',
  sources: [{ name: 'download', access_rate: '5 Mbit/s', rtt: '80 ms', max_window: 43 }],
};

export const BURST = {
  version: 1,
  model: 'queue',
  buffer: 20,
  service: 0.4,
  phases: [
    { slots: 60, arrival: 0.8 },
    { slots: 100, arrival: 0.2 },
  ],
};

export const TWO_LINKS = {
  version: 1,
  model: 'sharing',
  methods: ['max-min'],
  links: [
    { name: 'a', capacity: '200 Mbit/s' },
    { name: 'b', capacity: '100 Mbit/s' },
  ],
  flows: [
    { name: 'long', route: ['a', 'b'], connections: 1, rtt: '40 ms' },
    { name: 'short', route: ['b'], connections: 1, rtt: '20 ms' },
  ],
};
