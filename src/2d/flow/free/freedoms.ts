/** Among a plane body's three degrees of freedom, where its angle is; and in a pose, where their rates begin. */
export const [ANGLE, RATE] = [2, 3];
