# Twelve datacentres round the world: the network that `swan up` runs when it is given none.
# The cities are real, and the links are made up. Latencies are left to follow from the coordinates.
sites:
  - {name: seattle, latitude: 47.61, longitude: -122.33}
  - {name: san-jose, latitude: 37.34, longitude: -121.89}
  - {name: chicago, latitude: 41.88, longitude: -87.63}
  - {name: ashburn, latitude: 39.04, longitude: -77.49}
  - {name: sao-paulo, latitude: -23.55, longitude: -46.63}
  - {name: dublin, latitude: 53.35, longitude: -6.26}
  - {name: amsterdam, latitude: 52.37, longitude: 4.90}
  - {name: marseille, latitude: 43.30, longitude: 5.37}
  - {name: mumbai, latitude: 19.08, longitude: 72.88}
  - {name: singapore, latitude: 1.35, longitude: 103.82}
  - {name: tokyo, latitude: 35.68, longitude: 139.69}
  - {name: sydney, latitude: -33.87, longitude: 151.21}
links:
  - {from: seattle, to: san-jose, capacity: 400 Gbps}
  - {from: seattle, to: chicago, capacity: 400 Gbps}
  - {from: san-jose, to: chicago, capacity: 200 Gbps}
  - {from: san-jose, to: ashburn, capacity: 400 Gbps}
  - {from: chicago, to: ashburn, capacity: 400 Gbps}
  - {from: ashburn, to: sao-paulo, capacity: 100 Gbps}
  - {from: ashburn, to: dublin, capacity: 400 Gbps}
  - {from: ashburn, to: marseille, capacity: 200 Gbps}
  - {from: chicago, to: amsterdam, capacity: 200 Gbps}
  - {from: sao-paulo, to: marseille, capacity: 100 Gbps}
  - {from: dublin, to: amsterdam, capacity: 400 Gbps}
  - {from: amsterdam, to: marseille, capacity: 400 Gbps}
  - {from: marseille, to: mumbai, capacity: 200 Gbps}
  - {from: marseille, to: singapore, capacity: 100 Gbps}
  - {from: mumbai, to: singapore, capacity: 200 Gbps}
  - {from: singapore, to: tokyo, capacity: 200 Gbps}
  - {from: singapore, to: sydney, capacity: 100 Gbps}
  - {from: tokyo, to: seattle, capacity: 200 Gbps}
  - {from: tokyo, to: san-jose, capacity: 200 Gbps}
  - {from: sydney, to: san-jose, capacity: 100 Gbps}
