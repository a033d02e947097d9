# Two plants serve two towns, and either delivers at the same cost. Supply just meets the
# demand, so neither the flows nor the prices are unique.
name: two-plants
variables: [mill_east, mill_west, dock_east, dock_west, bought]
objective:
  linear: {mill_east: 2, mill_west: 3, dock_east: 2, dock_west: 3, bought: 9}
bounds: {lower: 0}
constraints:
  - {name: mill, linear: {mill_east: 1, mill_west: 1}, upper: 6}
  - {name: dock, linear: {dock_east: 1, dock_west: 1}, upper: 4}
  - {name: east, linear: {mill_east: 1, dock_east: 1, bought: 1}, lower: 7}
  - {name: west, linear: {mill_west: 1, dock_west: 1}, lower: 3}
