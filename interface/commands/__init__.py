"""One module for each command, with `configure(parser)` and `execute(args)`."""

COMMANDS = {
    "search": "search orders or groups for a pair, its ingredients, or a proof that there is none",
    "run": "run a campaign of searches, going on where it last stopped",
    "status": "report on a running or finished campaign",
    "verify": "check certificates and proofs exactly",
    "audit": "go through every claim of the results, and say what confirms it",
    "build": "write an MCOQLS as two arrays, a 2-unitary matrix or an AME state",
    "check": "check squares or a 2-unitary matrix, from a data file or a printout",
    "sample": "test sampled rows, columns and cells of a pair that is too large to build",
    "explain": "show how an order is derived, or what was tried and what would settle it",
    "table": "show the orders at which an MCOQLS exists, is impossible or is open",
    "targets": "rank the undecided searches by what a hit would add to the table",
    "compare": "tell whether two certificates are equivalent factorizations",
    "plot": "draw the two permutations of a certificate and their spectra",
    "export": "write a certificate as LaTeX, or as GAP code that checks it again",
    "dimacs": "write the formulas of a search as DIMACS files",
}
