"""Simulation studies: the response surfaces and the power grid."""
