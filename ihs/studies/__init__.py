"""Work made of many solves: what-ifs, bottlenecks, experiments and traced lessons."""
