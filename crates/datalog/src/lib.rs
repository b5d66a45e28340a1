//! the Datalog fixpoints that find all results of a program.
