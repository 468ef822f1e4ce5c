"""Print the rows of docs/performance.md: `make benchmarks`, or `ARGS="ga step"` for some rows."""

import sys

import fronts
import genetic
import interface
import knapsacks
import linear
import own_functions
import prices
import routing
import slow
import smooth
import steering
import studies
import tables
from common import data_folder

ALL = [genetic.ga, genetic.compiling, routing.tenerife, routing.solomon, routing.large]
ALL += [routing.growth, steering.step, steering.slack, steering.large_slack]
ALL += [steering.published, steering.sphere, prices.closed_forms, prices.curves, prices.priced]
ALL += [smooth.descent, smooth.fronts, smooth.scale]
ALL += [fronts.front_functions, fronts.front_routes, fronts.front_knapsacks]
ALL += [linear.linear_models, knapsacks.knapsack_models, knapsacks.knapsack_functions]
ALL += [own_functions.portfolio, own_functions.rough, own_functions.mixed]
ALL += [slow.conversation, slow.agreement, slow.many_objectives, slow.side_by_side, slow.overhead]
ALL += [studies.workers, tables.table, tables.table_file, tables.large_files]
ALL += [interface.explorer, interface.brushing, interface.lessons, interface.leaks]

if __name__ == "__main__":
    data_folder()
    by_name = {benchmark.__name__: benchmark for benchmark in ALL}
    if unknown := set(sys.argv[1:]) - set(by_name):
        sys.exit(f"No benchmark is called {unknown.pop()}. Choose from {', '.join(by_name)}.")
    print("| measure | measured |\n|---|---|")
    for name in sys.argv[1:] or by_name:
        by_name[name]()
