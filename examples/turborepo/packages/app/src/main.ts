function open(): void {}

function close(): void {}

open();
close();
