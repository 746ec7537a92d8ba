study: cooperation
sweep:
  cooperation.origin_distance: [2, 8]
