import type { Command } from 'commander';
import { addDecideCommands } from './context-decide.js';
import { addLatticeCommand } from './context-lattice.js';

export function addContextCommand(program: Command): void {
  const context = program.command('context').description('say in which context things are the same');
  addLatticeCommand(context);
  addDecideCommands(context);
}
