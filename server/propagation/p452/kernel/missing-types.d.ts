// AssemblyScript has this, but its declarations leave it out.
declare namespace heap {
  function reset(): void;
}
