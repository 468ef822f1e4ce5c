"""The experiments of Pérez et al. (2016), and the report that sets them beside the paper's."""
