"""What is known about OPT: witnesses from below, proofs from above."""
