# The refined method's copies turn on the last bit of each object's popularity, so they
# show any arithmetic that differs between processors.
study: hops
repeats: 2
topology: {generate: {model: power-law, nodes: 60}}
site: {generate: {objects: 100}}
cdn: {placement: refined}
