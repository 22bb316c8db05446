# A testbed after section 5 of the SWAN paper, at a size that one machine can carry: five sites on three continents, two switches at
# each, and two cables for each link between sites. Those of la and ny cross, or traffic that enters at a second switch could
# never reach a site that has only its first.
sites:
  - {name: hk, latitude: 22.32, longitude: 114.17, switches: [{name: hk-1}, {name: hk-2}]}
  - {name: la, latitude: 34.05, longitude: -118.24, switches: [{name: la-1}, {name: la-2}]}
  - {name: ny, latitude: 40.71, longitude: -74.01, switches: [{name: ny-1}, {name: ny-2}]}
  - {name: mia, latitude: 25.76, longitude: -80.19, switches: [{name: mia-1}, {name: mia-2}]}
  - {name: bcn, latitude: 41.39, longitude: 2.17, switches: [{name: bcn-1}, {name: bcn-2}]}
links:
  - {from: hk-1, to: la-1, capacity: 20 Mbps}
  - {from: hk-2, to: la-2, capacity: 20 Mbps}
  - {from: hk-1, to: ny-1, capacity: 20 Mbps}
  - {from: hk-2, to: ny-2, capacity: 20 Mbps}
  - {from: la-1, to: ny-2, capacity: 20 Mbps}
  - {from: la-2, to: ny-1, capacity: 20 Mbps}
  - {from: la-1, to: mia-1, capacity: 20 Mbps}
  - {from: la-2, to: mia-2, capacity: 20 Mbps}
  - {from: ny-1, to: mia-1, capacity: 20 Mbps}
  - {from: ny-2, to: mia-2, capacity: 20 Mbps}
  - {from: ny-1, to: bcn-1, capacity: 20 Mbps}
  - {from: ny-2, to: bcn-2, capacity: 20 Mbps}
  - {from: mia-1, to: bcn-1, capacity: 20 Mbps}
  - {from: mia-2, to: bcn-2, capacity: 20 Mbps}
