import type { Share } from '../../commands/core/ports.js';
import { sharing } from './share.js';

export const sharePayOf = (database: string): Share => sharing('threads/pay-helper', database);
